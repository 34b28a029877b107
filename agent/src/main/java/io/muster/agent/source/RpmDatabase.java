package io.muster.agent.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** rpm's database, read by the rpm program, which alone knows all of its storage formats. */
final class RpmDatabase implements PackageDatabase {
    // The SQLite, Berkeley DB and ndb back ends.
    private static final List<String> FILES = List.of("rpmdb.sqlite", "rpmdb.sqlite-wal", "Packages", "Packages.db");
    private static final String MODULE_FIELD = "%|MODULARITYLABEL?{%{MODULARITYLABEL}}|";
    private static final String QUERY_FORMAT = "row\t%{NAME}\t%|EPOCH?{%{EPOCH}}|\t%{VERSION}-%{RELEASE}"
            + "\t%|ARCH?{%{ARCH}}|\t%|SOURCERPM?{%{SOURCERPM}}|\t" + MODULE_FIELD + "\t%|VENDOR?{%{VENDOR}}|\n";
    private static final Pattern ROW =
            Pattern.compile("(?s)row\t([^\t]+)\t(\\d*)\t([^\t]+)\t([^\t]*)\t([^\t]*)\t([^\t]*)\t(.*)");
    private static final Pattern MODULE_STREAM = Pattern.compile("[^:]+:[^:]+");
    private static final Pattern SOURCE_RPM = Pattern.compile("(.+)-([^-]+-[^-]+)\\.(?:no)?src\\.rpm");
    private static final long TIMEOUT_SECONDS = 60;

    private final List<Path> locations;

    RpmDatabase(Path root) {
        // Debian's rpm keeps its database in the home directory, under the root.
        String home = Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
        locations = List.of(
                root.resolve("usr/lib/sysimage/rpm"),
                root.resolve("var/lib/rpm"),
                Path.of(root.toString(), home, ".rpmdb"));
    }

    @Override
    public SourceKind kind() {
        return SourceKind.RPM;
    }

    @Override
    public String type() {
        return "rpm";
    }

    @Override
    public List<Path> watchedPaths() {
        return locations.stream()
                .flatMap(directory -> FILES.stream().map(directory::resolve))
                .toList();
    }

    @Override
    public List<FileStamp> stamps() throws IOException {
        List<FileStamp> stamps = new ArrayList<>();
        for (Path file : watchedPaths()) {
            if (Files.isDirectory(Objects.requireNonNull(file.getParent()))) {
                // A mere query can create an empty write-ahead log, which is no change.
                FileStamp.of(file).filter(stamp -> stamp.size() > 0).ifPresent(stamps::add);
            }
        }
        return stamps;
    }

    @Override
    public List<InstalledPackage> packages() throws IOException {
        // One location is often a link to another.
        Set<Path> directories = new LinkedHashSet<>();
        for (FileStamp stamp : stamps()) {
            directories.add(Objects.requireNonNull(stamp.file().toRealPath().getParent()));
        }
        List<InstalledPackage> packages = new ArrayList<>();
        for (Path directory : directories) {
            packages.addAll(parse(query(directory)));
        }
        return packages;
    }

    static List<InstalledPackage> parse(String output) throws IOException {
        List<InstalledPackage> packages = new ArrayList<>();
        for (String line : output.lines().toList()) {
            Matcher row = ROW.matcher(line);
            if (!row.matches()) {
                // rpm skips a damaged header with an error message, yet exits with status 0.
                if (!line.startsWith("warning:")) {
                    throw new IOException("rpm says: " + line);
                }
            } else if (!isSigningKey(row)) {
                packages.add(toPackage(row));
            }
        }
        return packages;
    }

    private static boolean isSigningKey(Matcher row) {
        return row.group(1).equals("gpg-pubkey") && row.group(4).isEmpty();
    }

    private static InstalledPackage toPackage(Matcher row) {
        String epoch = row.group(2).isEmpty() || row.group(2).equals("0") ? "" : row.group(2) + ":";
        Matcher source = SOURCE_RPM.matcher(row.group(5));
        boolean known = source.matches();
        Matcher module = MODULE_STREAM.matcher(row.group(6));
        // The source's file name has no epoch; a package inherits its source's unless its spec file says otherwise.
        return new InstalledPackage(
                row.group(1),
                epoch + row.group(3),
                row.group(4),
                known ? source.group(1) : "",
                known ? epoch + source.group(2) : "",
                module.lookingAt() ? module.group() : "",
                row.group(7).strip());
    }

    private static String query(Path directory) throws IOException {
        try {
            String output = query(directory, QUERY_FORMAT);
            if (!output.contains("incorrect format: unknown tag")) {
                return output;
            }
        } catch (IOException e) {
            if (!String.valueOf(e.getMessage()).contains("incorrect format: unknown tag")) {
                throw e;
            }
        }
        // rpm before 4.14 knows no modules.
        return query(directory, QUERY_FORMAT.replace(MODULE_FIELD, ""));
    }

    private static String query(Path directory, String format) throws IOException {
        // rpm expands macros in this path, more than once, and a macro can run a shell. No escape is safe.
        String dbPath = directory.toString();
        if (dbPath.contains("%")) {
            throw new IOException("rpm cannot read " + directory + ", since its path holds a percent sign");
        }
        ProcessBuilder command = new ProcessBuilder(
                        "rpm", "--dbpath", dbPath, "-qa", "--nodigest", "--nosignature", "--queryformat", format)
                .redirectErrorStream(true);
        command.environment().put("LC_ALL", "C");
        Process rpm = command.start();
        CompletableFuture.delayedExecutor(TIMEOUT_SECONDS, SECONDS, Runnable::run)
                .execute(rpm::destroyForcibly);
        try (InputStream output = rpm.getInputStream()) {
            String text = new String(output.readAllBytes(), UTF_8);
            if (rpm.waitFor() != 0) {
                throw new IOException("rpm ended with status " + rpm.exitValue() + ": "
                        + text.lines()
                                .filter(line -> !line.startsWith("row\t"))
                                .findFirst()
                                .orElse("no message"));
            }
            return text;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while rpm ran");
        } finally {
            rpm.destroyForcibly();
        }
    }
}

package io.muster.agent.source;

import io.muster.agent.host.Causes;
import io.muster.agent.host.Links;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** rpm's database, read by the rpm program, which alone knows all of its storage formats. */
final class RpmDatabase implements PackageDatabase {
    private static final Pattern ROW =
            Pattern.compile("(?s)row\t([^\t]+)\t(\\d*)\t([^\t]+)\t([^\t]*)\t([^\t]*)\t([^\t]*)\t(.*)");
    private static final Pattern MODULE_STREAM = Pattern.compile("[^:]+:[^:]+");
    private static final Pattern SOURCE_RPM = Pattern.compile("(.+)-([^-]+-[^-]+)\\.(?:no)?src\\.rpm");
    /** rpm creates a database's file a moment before it fills it. */
    private static final Duration CREATION = Duration.ofSeconds(1);

    private final Path root;
    private final Path inHome;
    private final List<Path> locations;
    private final RpmProgram rpm;

    RpmDatabase(Path root, RpmProgram rpm) {
        this.root = root;
        this.rpm = rpm;
        // Debian's rpm keeps its database in the home directory, under the root.
        String home = Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
        inHome = Path.of(root.toString(), home, ".rpmdb");
        locations = List.of(root.resolve("usr/lib/sysimage/rpm"), root.resolve("var/lib/rpm"), inHome);
    }

    RpmDatabase(Path root) {
        this(root, new RpmProgram("rpm"));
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
                .flatMap(directory -> Stream.of(RpmBackend.values())
                        .flatMap(backend -> backend.dataFiles().stream())
                        .map(directory::resolve))
                .toList();
    }

    @Override
    public List<FileStamp> stamps() throws IOException {
        List<FileStamp> stamps = new ArrayList<>();
        for (Path directory : directories()) {
            for (Store store : stores(directory)) {
                stamps.addAll(store.stamps());
            }
        }
        return stamps;
    }

    @Override
    public List<InstalledPackage> packages() throws IOException {
        List<InstalledPackage> packages = new ArrayList<>();
        for (Path directory : directories()) {
            // A change of format can leave the old file behind. Each must be readable, and the latest in use counts.
            List<InstalledPackage> latest = List.of();
            for (Store store : stores(directory)) {
                List<InstalledPackage> found = read(store);
                latest = latest.isEmpty() ? found : latest;
            }
            packages.addAll(latest);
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

    /** One location is often a link to another. */
    private Set<Path> directories() throws IOException {
        Set<Path> directories = new LinkedHashSet<>();
        for (Path location : locations) {
            if (!location.equals(inHome) || !Links.isHidden(root, location)) {
                Optional<Path> directory = Links.resolveStrictly(root, location);
                if (directory.isPresent() && !Files.isDirectory(directory.get())) {
                    throw new NotDirectoryException(location.toString());
                }
                directory.ifPresent(directories::add);
            }
        }
        return directories;
    }

    /** The one that was written last comes first. */
    private List<Store> stores(Path directory) throws IOException {
        List<Store> stores = new ArrayList<>();
        for (RpmBackend backend : RpmBackend.values()) {
            List<FileStamp> stamps = new ArrayList<>();
            for (String name : backend.dataFiles()) {
                // A mere query can create an empty write-ahead log, which is no change.
                FileStamp.under(root, directory.resolve(name))
                        .filter(stamp -> stamp.size() > 0 || name.equals(backend.mainFile()))
                        .ifPresent(stamps::add);
            }
            if (!stamps.isEmpty()) {
                stores.add(new Store(directory, backend, stamps));
            }
        }
        stores.sort(Comparator.comparing(Store::modified).reversed());
        return stores;
    }

    private List<InstalledPackage> read(Store store) throws IOException {
        Path file = store.directory().resolve(store.backend().mainFile());
        long size = store.stamps().stream().mapToLong(FileStamp::size).sum();
        try {
            if (size == 0) {
                throw new IOException("the file is empty");
            }
            String output = rpm.queryCopy(root, store.directory(), store.backend());
            List<InstalledPackage> packages = parse(output);
            if (output.lines().noneMatch(line -> line.startsWith("row\t"))
                    && !store.backend().canBeEmptyAt(size)) {
                throw new IOException("it finds no package in " + size + " bytes");
            }
            return packages;
        } catch (IOException e) {
            awaitCreation(store);
            throw new IOException("rpm cannot read " + file + ": " + Causes.of(e), e);
        }
    }

    /** A failure counts only if the files stay as they are, so one that is half made gets the time to change. */
    private static void awaitCreation(Store store) throws InterruptedIOException {
        Duration age = Duration.between(store.modified(), Instant.now()).abs();
        try {
            Thread.sleep(Math.max(0, CREATION.minus(age).toMillis()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the agent is stopping");
        }
    }

    private record Store(Path directory, RpmBackend backend, List<FileStamp> stamps) {
        Instant modified() {
            return FileStamp.latest(stamps);
        }
    }
}

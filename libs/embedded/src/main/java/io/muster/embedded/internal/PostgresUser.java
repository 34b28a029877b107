package io.muster.embedded.internal;

import com.sun.security.auth.module.UnixSystem;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs PostgreSQL's programs, which refuse to run as root. */
final class PostgresUser {
    private static final int NOBODY = 65_534;

    private final List<String> prefix;
    private final Path directory;

    private PostgresUser(List<String> prefix, Path directory) {
        this.prefix = prefix;
        this.directory = directory;
    }

    /** A user who owns the directory and all that is in it. */
    static PostgresUser owning(Path directory, Path binaries) throws IOException, InterruptedException {
        if (new UnixSystem().getUid() != 0) {
            return new PostgresUser(List.of(), directory);
        }
        int owner = (Integer) Files.getAttribute(directory, "unix:uid");
        // In a user namespace with no mapping, root and root's files both appear as nobody.
        PostgresUser unmapped = new PostgresUser(List.of("unshare", "--user"), directory);
        if (owner == 0 && unmapped.reaches(binaries)) {
            return unmapped;
        }
        // Containers often forbid namespaces. The capability lets the user pass through root's folders.
        int uid = owner == 0 ? NOBODY : owner;
        PostgresUser other = new PostgresUser(
                List.of(
                        "setpriv",
                        "--reuid=" + uid,
                        "--regid=" + uid,
                        "--clear-groups",
                        "--securebits=+no_setuid_fixup",
                        "--inh-caps=+dac_override",
                        "--ambient-caps=+dac_override"),
                directory);
        if (!other.reaches(binaries)) {
            throw new StartException(
                    "PostgreSQL cannot run as root, and neither unshare nor setpriv works here. Run as another user.");
        }
        try (Stream<Path> paths = Files.walk(directory)) {
            for (Path path : paths.toList()) {
                Files.setAttribute(path, "unix:uid", uid, LinkOption.NOFOLLOW_LINKS);
            }
        }
        return other;
    }

    /** Blocks until the program ends. Its failure is a {@link StartException} with what it printed. */
    void run(String program, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(prefix);
        command.add(program);
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true);
        // The user's own PGPORT, PGDATA or locale must not steer this server.
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new StartException(Path.of(program).getFileName() + " failed ("
                    + output.strip().replaceAll("\\s+", " ") + "). PostgreSQL's files and log are in " + directory
                    + ".");
        }
    }

    private boolean reaches(Path binaries) throws InterruptedException {
        try {
            run("test", "-w", directory.toString(), "-a", "-x", binaries.toString());
            return true;
        } catch (IOException | StartException e) {
            return false;
        }
    }
}

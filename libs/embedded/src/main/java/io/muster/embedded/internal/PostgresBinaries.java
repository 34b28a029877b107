package io.muster.embedded.internal;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** Unpacks the PostgreSQL that is on the class path, once for each user. */
final class PostgresBinaries {
    /** As in the POM. A new major version needs a migration of the data directory. */
    private static final String VERSION = "17.12.0";

    private PostgresBinaries() {}

    /** The folder of initdb and pg_ctl: in the user's cache, or under the fallback where there is no such cache. */
    static Path install(Path fallback) throws IOException {
        Path parent = cache().orElse(fallback);
        Path home = parent.resolve("postgres-" + VERSION + "-" + platform());
        if (!Files.isDirectory(home)) {
            Path draft = Files.createTempDirectory(parent, ".unpacking");
            try {
                unpack(draft);
                Files.move(draft, home, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                // Another start may have won the race.
                if (!Files.isDirectory(home)) {
                    throw e;
                }
            } finally {
                PrivateFiles.deleteTree(draft);
            }
        }
        return home.resolve("bin");
    }

    private static Optional<Path> cache() {
        return UserDirectories.of("XDG_CACHE_HOME", ".cache");
    }

    private static void unpack(Path target) throws IOException {
        InputStream archive = PostgresBinaries.class.getResourceAsStream("/postgres-" + platform() + ".txz");
        if (archive == null) {
            throw new StartException("This build holds no PostgreSQL for " + platform()
                    + ". Build Muster on this machine, or run its services against a database of your own.");
        }
        try (TarArchiveInputStream tar =
                new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(archive)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path path = entry.resolveIn(target);
                Files.createDirectories(entry.isDirectory() ? path : path.getParent());
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(path, Path.of(entry.getLinkName()));
                } else if (!entry.isDirectory()) {
                    Files.copy(tar, path);
                    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwxr-xr-x"));
                }
            }
        }
    }

    private static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String machine = System.getProperty("os.arch");
        return (system.startsWith("mac") ? "darwin" : system) + "-"
                + switch (machine) {
                    case "amd64" -> "x86_64";
                    case "aarch64" -> "arm_64";
                    default -> machine;
                };
    }
}

package io.muster.agent.source;

import io.muster.agent.host.Links;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Package databases that the agent cannot read. An inventory without their packages would pass for a whole one. */
public final class UnsupportedDatabases {
    /** The glob matches what the directory holds once a package is installed, and not the manager's own files. */
    private record Database(String manager, String directory, String glob) {}

    private static final List<Database> KNOWN = List.of(
            new Database("pacman", "var/lib/pacman/local", "*-*"),
            new Database("pacman", "usr/lib/pacman/local", "*-*"),
            new Database("Portage", "var/db/pkg", "{*-*,virtual}"),
            new Database("apk 3", "lib/apk/db", "*.adb"),
            new Database("apk 3", "usr/lib/apk/db", "*.adb"),
            new Database("XBPS", "var/db/xbps", "pkgdb-*.plist"),
            new Database("opkg", "usr/lib/opkg/info", "*.control"),
            new Database("opkg", "var/lib/opkg/info", "*.control"),
            new Database("pkgtools", "var/lib/pkgtools/packages", "*-*"),
            new Database("eopkg", "var/lib/eopkg/package", "*-*"));

    private UnsupportedDatabases() {}

    public static List<Path> watchedPaths(Path root) {
        return KNOWN.stream().map(known -> root.resolve(known.directory())).toList();
    }

    /** Throws if the system has one with packages in it. */
    public static void requireNone(Path root) throws IOException {
        for (Database known : KNOWN) {
            Path directory = root.resolve(known.directory());
            // A closed var/db is no sign of any of these, but a closed var/lib/pacman is.
            boolean sharedParent = directory.startsWith(root.resolve("var/db"));
            if (sharedParent && Links.isHidden(root, directory)) {
                continue;
            }
            if (Links.resolveStrictly(root, directory).isPresent()
                    && !Links.list(root, directory, known.glob()).isEmpty()) {
                throw new IOException(
                        directory + " holds packages of " + known.manager() + ", whose database the agent cannot read");
            }
        }
    }
}

package io.muster.agent.source;

import io.muster.agent.source.Stanzas.Stanza;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** The "installed" file of Alpine's package manager. */
final class ApkDatabase implements PackageDatabase {
    private static final String NAME = "P";
    private static final String VERSION = "V";
    private static final String ARCHITECTURE = "A";
    private static final String ORIGIN = "o";

    private final List<Path> locations;

    ApkDatabase(Path root) {
        locations = List.of(root.resolve("lib/apk/db/installed"), root.resolve("usr/lib/apk/db/installed"));
    }

    @Override
    public SourceKind kind() {
        return SourceKind.APK;
    }

    @Override
    public String type() {
        return "apk";
    }

    @Override
    public List<Path> watchedPaths() {
        return locations;
    }

    @Override
    public List<FileStamp> stamps() throws IOException {
        for (Path location : locations) {
            Optional<FileStamp> stamp = FileStamp.of(location);
            if (stamp.isPresent()) {
                return List.of(stamp.get());
            }
        }
        return List.of();
    }

    @Override
    public List<InstalledPackage> packages() throws IOException {
        List<InstalledPackage> packages = new ArrayList<>();
        for (FileStamp stamp : stamps()) {
            for (Stanza stanza :
                    Stanzas.read(stamp.file(), Set.of(NAME, VERSION, ARCHITECTURE, ORIGIN), UnaryOperator.identity())) {
                String name = stanza.require(NAME);
                String version = stanza.require(VERSION);
                String origin = stanza.get(ORIGIN).isEmpty() ? name : stanza.get(ORIGIN);
                packages.add(new InstalledPackage(name, version, stanza.get(ARCHITECTURE), origin, version));
            }
        }
        return packages;
    }
}

package io.muster.agent.source;

import io.muster.agent.host.Links;
import io.muster.agent.source.Stanzas.Stanza;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

/** The "installed" file of Alpine's package manager. */
final class ApkDatabase implements PackageDatabase {
    private static final String NAME = "P";
    private static final String VERSION = "V";
    private static final String ARCHITECTURE = "A";
    private static final String ORIGIN = "o";

    private final Path root;
    private final List<Path> locations;

    ApkDatabase(Path root) {
        this.root = root;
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
        // One location is often a link to the other.
        Set<FileStamp> stamps = new LinkedHashSet<>();
        for (Path location : locations) {
            if (Links.resolveStrictly(root, Objects.requireNonNull(location.getParent()))
                    .isPresent()) {
                FileStamp.under(root, location).ifPresent(stamps::add);
            }
        }
        return List.copyOf(stamps);
    }

    @Override
    public List<InstalledPackage> packages() throws IOException {
        List<InstalledPackage> packages = new ArrayList<>();
        for (FileStamp stamp : stamps()) {
            Set<InstalledPackage> listedBefore = Set.copyOf(packages);
            for (Stanza stanza :
                    Stanzas.read(stamp.file(), Set.of(NAME, VERSION, ARCHITECTURE, ORIGIN), UnaryOperator.identity())) {
                String name = stanza.require(NAME);
                String version = stanza.require(VERSION);
                String origin = stanza.get(ORIGIN).isEmpty() ? name : stanza.get(ORIGIN);
                InstalledPackage found = new InstalledPackage(name, version, stanza.get(ARCHITECTURE), origin, version);
                if (!listedBefore.contains(found)) {
                    packages.add(found);
                }
            }
        }
        return packages;
    }
}

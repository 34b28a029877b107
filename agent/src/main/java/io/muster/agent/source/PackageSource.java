package io.muster.agent.source;

import io.muster.agent.host.OsRelease;
import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.tag.PackageTag;
import io.muster.protocol.tag.TagFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a package database into one tag for each package. */
final class PackageSource implements Source {
    private static final int MAX_READS = 20;

    private final Path root;
    private final PackageDatabase database;
    private @Nullable Reading last;

    PackageSource(Path root, PackageDatabase database) {
        this.root = root;
        this.database = database;
    }

    @Override
    public SourceKind kind() {
        return database.kind();
    }

    @Override
    public List<Path> watchedPaths() {
        return Stream.concat(database.watchedPaths().stream(), OsRelease.files(root).stream())
                .toList();
    }

    @Override
    public Optional<Snapshot> read() throws IOException {
        for (int attempt = 1; ; attempt++) {
            Instant now = Instant.now();
            List<FileStamp> stamps = database.stamps();
            OsRelease os = OsRelease.read(root);
            if (stamps.isEmpty()) {
                if (isEssential(os)) {
                    throw new IOException("there is no " + kind().label() + " database under " + root + ", which "
                            + os.name() + " must have");
                }
                return Optional.empty();
            }
            if (last != null && last.stamps().equals(stamps) && last.os().equals(os)) {
                return Optional.of(last.snapshot());
            }
            // The package manager's lock is not taken, since that could make an installation fail.
            // Instead a reading, or a failure, counts only if the files stayed as they were meanwhile.
            try {
                List<InstalledPackage> packages = database.packages();
                if (stamps.equals(database.stamps())) {
                    // rpm makes an empty database wherever it finds none, so that one stands for a lost one.
                    if (packages.isEmpty() && kind() == SourceKind.RPM && isEssential(os)) {
                        throw new IOException(
                                "the rpm database " + stamps.get(0).file() + " lists no package, which "
                                        + "cannot be true of " + os.name());
                    }
                    Snapshot snapshot = snapshot(packages, os, stamps);
                    boolean settled = stamps.stream().allMatch(stamp -> stamp.isSettled(now));
                    last = settled ? new Reading(stamps, os, snapshot) : null;
                    return Optional.of(snapshot);
                }
            } catch (IOException e) {
                if (stamps.equals(database.stamps())) {
                    throw e;
                }
            }
            if (attempt == MAX_READS) {
                throw new DatabaseBusyException();
            }
        }
    }

    private boolean isEssential(OsRelease os) {
        return Distributions.database(os).filter(kind()::equals).isPresent();
    }

    private Snapshot snapshot(List<InstalledPackage> packages, OsRelease os, List<FileStamp> stamps) {
        // A database can hold one package twice, so the copies are numbered.
        Map<String, Integer> copies = new HashMap<>();
        Vendors vendors = new Vendors(os);
        List<Evidence> evidence = new ArrayList<>(packages.size());
        for (InstalledPackage installed : packages) {
            PackageTag tag = new PackageTag(
                    database.type(),
                    installed.name(),
                    installed.version(),
                    installed.architecture(),
                    installed.sourceName(),
                    installed.sourceVersion(),
                    os.id(),
                    os.versionId(),
                    installed.moduleStream(),
                    vendors.isThirdParty(installed.vendor()) ? installed.vendor() : "");
            String softwareId = WireText.lossless(Bytes.utf8(tag.softwareId()));
            evidence.add(new Evidence(
                    kind(),
                    kind().label() + ":" + copies.merge(softwareId, 1, Integer::sum),
                    TagFormat.SWID_2015.dataModelType(),
                    softwareId,
                    "",
                    Bytes.wrap(tag.toXml())));
        }
        return new Snapshot(List.copyOf(evidence), FileStamp.latest(stamps));
    }

    private record Reading(List<FileStamp> stamps, OsRelease os, Snapshot snapshot) {}
}

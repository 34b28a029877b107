package io.muster.agent.source;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A place that knows of installed software. */
public interface Source {
    /** Every source, for the system under a root. The further tag directories must lie under it. */
    static List<Source> under(Path root, List<Path> tagDirectories) {
        return List.of(
                new PackageSource(root, new DpkgDatabase(root)),
                new PackageSource(root, new RpmDatabase(root)),
                new PackageSource(root, new ApkDatabase(root)),
                new TagSource(root, tagDirectories));
    }

    SourceKind kind();

    /** The files and directories to watch, whether or not they exist yet. Safe on any thread. */
    List<Path> watchedPaths();

    /**
     * Reads all that the source holds, which costs little when nothing has changed.
     *
     * @return empty when the system does not have this source
     * @throws IOException when it is there but cannot be read whole; a part is never passed off as all
     */
    Optional<Snapshot> read() throws IOException;

    /** A source's records, and the best guess at when they last changed. */
    record Snapshot(List<Evidence> evidence, Instant modified) {}
}

package io.muster.agent.source;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A package manager's record of what it installed. */
interface PackageDatabase {
    SourceKind kind();

    /** The package URL type. */
    String type();

    List<Path> watchedPaths();

    /** The files that hold the database now; none when the system does not have one. */
    List<FileStamp> stamps() throws IOException;

    List<InstalledPackage> packages() throws IOException;
}

package io.muster.agent.source;

import java.util.List;
import java.util.regex.Pattern;

/** The formats that rpm can be built to store its database in. */
enum RpmBackend {
    // SQLite keeps the room of erased packages, so its size says nothing.
    SQLITE("sqlite", "rpmdb.sqlite", "rpmdb\\.sqlite(-wal|-journal)?", Long.MAX_VALUE),
    NDB("ndb", "Packages.db", "(Packages|Index)\\.db", 4096),
    // Each index is a file that is named after a header tag.
    BERKELEY_DB("bdb", "Packages", "[A-Z][A-Za-z0-9]*", 16384),
    LMDB("lmdb", "data.mdb", "data\\.mdb", 0);

    private final String label;
    private final String mainFile;
    private final Pattern neededFiles;
    private final long largestEmpty;

    RpmBackend(String label, String mainFile, String neededFiles, long largestEmpty) {
        this.label = label;
        this.mainFile = mainFile;
        this.neededFiles = Pattern.compile(neededFiles);
        this.largestEmpty = largestEmpty;
    }

    String label() {
        return label;
    }

    /** The file by which rpm recognises the format. */
    String mainFile() {
        return mainFile;
    }

    /** The files that change with the packages. */
    List<String> dataFiles() {
        return this == SQLITE ? List.of(mainFile, mainFile + "-wal") : List.of(mainFile);
    }

    /** Whether a query may need the file. Locks and shared memory are left out. */
    boolean needs(String fileName) {
        return neededFiles.matcher(fileName).matches();
    }

    boolean canBeEmptyAt(long size) {
        return size <= largestEmpty;
    }
}

package io.muster.agent.source;

/**
 * A row of a package database. What it does not say is empty.
 *
 * @param moduleStream {@code NAME:STREAM} of the rpm module that the package belongs to
 */
record InstalledPackage(
        String name,
        String version,
        String architecture,
        String sourceName,
        String sourceVersion,
        String moduleStream,
        String vendor) {

    InstalledPackage(String name, String version, String architecture, String sourceName, String sourceVersion) {
        this(name, version, architecture, sourceName, sourceVersion, "", "");
    }
}

package io.muster.core.internal.advisory;

/**
 * One build of a package, under the name that advisories give it.
 *
 * @param vendor who made it, or empty if nothing says that the distribution did not
 * @param stream its module stream, such as "postgresql:15", or empty if it names none
 */
record Build(String name, Installed installed, String vendor, String stream, boolean kernel) {
    String version() {
        return installed.version();
    }

    Build named(String other) {
        return new Build(other, installed, vendor, stream, kernel);
    }

    Build at(Installed other) {
        return new Build(name, other, vendor, stream, kernel);
    }
}

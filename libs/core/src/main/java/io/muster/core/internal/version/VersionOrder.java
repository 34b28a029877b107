package io.muster.core.internal.version;

import java.util.Comparator;
import java.util.Optional;

/**
 * A package manager's order of versions. Each is total over all strings, malformed ones included, because versions come
 * from endpoints, and each runs in time linear in their length.
 */
public enum VersionOrder implements Comparator<String> {
    DPKG,
    RPM,
    APK;

    @Override
    public int compare(String left, String right) {
        return Integer.signum(
                switch (this) {
                    case DPKG -> DpkgOrder.compare(left, right);
                    case RPM -> RpmOrder.compare(left, right);
                    case APK -> ApkOrder.compare(left, right);
                });
    }

    /** The version less its leading {@code epoch:}, if it has one. */
    public static String withoutEpoch(String version) {
        return version.substring(Evr.afterEpoch(version));
    }

    /** The version's epoch, unless it has none or that is zero. */
    public static Optional<String> epoch(String version) {
        int end = Evr.afterEpoch(version) - 1;
        return end < 0
                ? Optional.empty()
                : Optional.of(version.substring(0, end)).filter(epoch -> Cursor.compareNumbers(epoch, "") != 0);
    }
}

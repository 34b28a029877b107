package io.muster.core.internal.advisory;

import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The OSV ecosystems that Muster matches, and how the systems and packages of each name themselves. */
enum Distribution {
    DEBIAN("Debian", "deb", "debian", "( gnu/linux)?", "debian"),
    UBUNTU("Ubuntu", "deb", "ubuntu", "", "ubuntu|canonical|debian"),
    ALPINE("Alpine", "apk", "alpine", "( linux)?", "alpine"),
    ALMA("AlmaLinux", "rpm", "alma", " ?(linux)?( os)?", "alma|cloudlinux"),
    ROCKY("Rocky Linux", "rpm", "rocky", "([ -]linux)?", "rocky|resf"),
    RED_HAT(
            "Red Hat",
            "rpm",
            "red ?hat|rhel",
            "( enterprise linux)?( (server|workstation|client|computenode))?",
            "red ?hat"),
    OPEN_SUSE("openSUSE", "rpm", "opensuse", "([ -]leap)?", "(open)?suse"),
    MAGEIA("Mageia", "rpm", "mageia", "", "mageia");

    private static final Pattern VERSION = Pattern.compile("(\\d{1,9})(\\.\\d{1,9})?(\\.\\d{1,9})*");

    private final String ecosystem;
    private final String packageType;
    private final Pattern product;
    private final Pattern vendor;

    /** A system of the distribution has the name and then the ending. One that goes on otherwise is a derivative. */
    Distribution(String ecosystem, String packageType, String name, String ending, String vendor) {
        this.ecosystem = ecosystem;
        this.packageType = packageType;
        this.product = Pattern.compile("(" + name + ")" + ending, Pattern.CASE_INSENSITIVE);
        this.vendor = Pattern.compile(vendor, Pattern.CASE_INSENSITIVE);
    }

    /** The distribution that a system is, or only looks like. */
    static Optional<Distribution> resembledBy(Platform platform) {
        return Arrays.stream(values())
                .filter(known -> known.product.matcher(platform.product()).lookingAt())
                .findFirst();
    }

    /** By an OSV ecosystem, such as "Debian:12", or by a release, such as "Debian 12". */
    static Optional<Distribution> named(String name) {
        return Arrays.stream(values())
                .filter(known -> name.equals(known.ecosystem)
                        || name.startsWith(known.ecosystem + ":")
                        || name.startsWith(known.ecosystem + " "))
                .findFirst();
    }

    /** Whether a product's name, or an ID of os-release, is this distribution's own. */
    boolean isCalled(String name) {
        return product.matcher(name).matches();
    }

    boolean isVendor(String name) {
        return vendor.matcher(name).lookingAt();
    }

    /** Empty for a version that no release has, as Debian's testing and Alpine's edge report. */
    Optional<Release> release(String version) {
        Matcher numbers = VERSION.matcher(version);
        if (!numbers.matches()) {
            return Optional.empty();
        }
        String major = numbers.group(1);
        String minor = numbers.group(2) == null ? null : major + numbers.group(2);
        return switch (this) {
            case UBUNTU, ALPINE, OPEN_SUSE -> Optional.ofNullable(minor).map(both -> new Release(this, both, null));
            case RED_HAT -> Optional.of(new Release(this, major, minor));
            default -> Optional.of(new Release(this, major, null));
        };
    }

    String ecosystem() {
        return ecosystem;
    }

    String packageType() {
        return packageType;
    }

    /** AlmaLinux and Red Hat list every binary package with its own version. */
    boolean keysOnSource() {
        return this != ALMA && this != RED_HAT;
    }

    boolean isEnterpriseLinux() {
        return this == ALMA || this == ROCKY || this == RED_HAT;
    }

    VersionOrder order() {
        return switch (packageType) {
            case "rpm" -> VersionOrder.RPM;
            case "apk" -> VersionOrder.APK;
            default -> VersionOrder.DPKG;
        };
    }
}

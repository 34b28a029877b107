package io.muster.core.internal.advisory;

import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The OSV ecosystems that Muster matches, and how each names its releases and packages. */
enum Distribution {
    DEBIAN("Debian", "deb", "debian", "(\\d+)"),
    UBUNTU("Ubuntu", "deb", "ubuntu", "(?:Pro:)?(\\d+\\.\\d+)(?::LTS)?"),
    ALPINE("Alpine", "apk", "alpine", "v(\\d+\\.\\d+)"),
    ALMA("AlmaLinux", "rpm", "alma", "(\\d+)"),
    ROCKY("Rocky Linux", "rpm", "rocky", "(\\d+)"),
    RED_HAT(
            "Red Hat",
            "rpm",
            "red ?hat|rhel",
            "(?:enterprise_linux:(\\d+)(?:\\.\\d+)?|rhel_eus:(\\d+\\.\\d+))(?::.*)?"),
    OPEN_SUSE("openSUSE", "rpm", "opensuse leap", "Leap (\\d+\\.\\d+)(?: NonFree)?"),
    MAGEIA("Mageia", "rpm", "mageia", "(\\d+)");

    private static final Pattern MAJOR_AND_MINOR = Pattern.compile("(\\d{1,9})(\\.\\d{1,9})?");

    private final String ecosystem;
    private final String packageType;
    private final Pattern product;
    private final Pattern suffix;

    Distribution(String ecosystem, String packageType, String product, String suffix) {
        this.ecosystem = ecosystem;
        this.packageType = packageType;
        this.product = Pattern.compile(product, Pattern.CASE_INSENSITIVE);
        this.suffix = Pattern.compile(suffix);
    }

    static Optional<Distribution> of(Platform platform) {
        return Arrays.stream(values())
                .filter(distribution ->
                        distribution.product.matcher(platform.product()).lookingAt())
                .findFirst();
    }

    static Optional<Distribution> ofEcosystem(String ecosystem) {
        return Arrays.stream(values())
                .filter(known -> ecosystem.equals(known.ecosystem) || ecosystem.startsWith(known.ecosystem + ":"))
                .findFirst();
    }

    /** The release that one of this distribution's ecosystems names; none for a variant such as Ubuntu's FIPS. */
    Optional<String> release(String qualified) {
        if (qualified.equals(ecosystem)) {
            return Optional.of(ecosystem);
        }
        Matcher matcher = suffix.matcher(qualified.substring(ecosystem.length() + 1));
        return matcher.matches()
                ? Optional.of(ecosystem + " " + matcher.group(matcher.group(1) == null ? 2 : 1))
                : Optional.empty();
    }

    /** The releases whose advisories apply to a system, the most specific first. */
    List<String> releases(Platform platform) {
        List<String> releases = new ArrayList<>();
        Matcher version = MAJOR_AND_MINOR.matcher(platform.version());
        if (version.lookingAt()) {
            if (version.group(2) != null) {
                releases.add(ecosystem + " " + version.group());
            }
            releases.add(ecosystem + " " + version.group(1));
        }
        releases.add(ecosystem);
        return releases;
    }

    String packageType() {
        return packageType;
    }

    /** AlmaLinux and Red Hat list every binary package with its own version. */
    boolean keysOnSource() {
        return this != ALMA && this != RED_HAT;
    }

    VersionOrder order() {
        return switch (packageType) {
            case "rpm" -> VersionOrder.RPM;
            case "apk" -> VersionOrder.APK;
            default -> VersionOrder.DPKG;
        };
    }
}

package io.muster.core.internal.advisory;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the ecosystem of an OSV entry says.
 *
 * @param release such as "Debian 12", or "Debian" for all its releases
 * @param variant builds with a version line of their own
 * @param subscription what its fixes are paid for with
 */
record OsvEcosystem(
        Distribution distribution,
        String release,
        @Nullable String variant,
        @Nullable String subscription) {
    static final String UBUNTU_PRO = "Ubuntu Pro";

    private static final Pattern MAJOR = Pattern.compile("(\\d+)");
    private static final Pattern ALPINE = Pattern.compile("v(\\d+\\.\\d+)");
    private static final Pattern LEAP = Pattern.compile("Leap (\\d+\\.\\d+)(?: NonFree)?");
    /** Real-time and BlueField kernels are packages with names of their own, so they need no variant. */
    private static final Pattern UBUNTU = Pattern.compile(
            "(Pro:)?(?:(FIPS[\\w-]*):|Realtime:|Nvidia-BlueField:)?(\\d+\\.\\d+)(?::LTS)?(?::Realtime:Kernel)?");
    /** The product and version of a CPE. */
    private static final Pattern RED_HAT = Pattern.compile("(\\w+):(\\d+)(\\.\\d+)?(?::.*)?");

    /** Empty for one that Muster does not match. */
    static Optional<OsvEcosystem> of(String ecosystem) {
        return Distribution.named(ecosystem).flatMap(distribution -> {
            if (ecosystem.equals(distribution.ecosystem())) {
                return Optional.of(new OsvEcosystem(distribution, ecosystem, null, null));
            }
            Matcher rest = form(distribution)
                    .matcher(ecosystem.substring(distribution.ecosystem().length() + 1));
            return rest.matches() ? Optional.ofNullable(read(distribution, rest)) : Optional.empty();
        });
    }

    /** The release whose systems need these entries. Red Hat's extended support is filed under minor releases. */
    String mainRelease() {
        return distribution == Distribution.RED_HAT ? release.replaceFirst("\\.\\d+$", "") : release;
    }

    private static Pattern form(Distribution distribution) {
        return switch (distribution) {
            case UBUNTU -> UBUNTU;
            case ALPINE -> ALPINE;
            case RED_HAT -> RED_HAT;
            case OPEN_SUSE -> LEAP;
            default -> MAJOR;
        };
    }

    private static @Nullable OsvEcosystem read(Distribution distribution, Matcher rest) {
        String prefix = distribution.ecosystem() + " ";
        return switch (distribution) {
            case UBUNTU ->
                new OsvEcosystem(
                        distribution, prefix + rest.group(3), rest.group(2), rest.group(1) == null ? null : UBUNTU_PRO);
            case RED_HAT ->
                redHat(rest.group(1), prefix + rest.group(2), Objects.requireNonNullElse(rest.group(3), ""));
            default -> new OsvEcosystem(distribution, prefix + rest.group(1), null, null);
        };
    }

    private static @Nullable OsvEcosystem redHat(String product, String major, String minor) {
        return switch (product) {
            case "enterprise_linux", "rhel_extras", "rhel_extras_rt" ->
                new OsvEcosystem(Distribution.RED_HAT, major, null, null);
            case "rhel_els", "rhel_extras_rt_els" -> new OsvEcosystem(Distribution.RED_HAT, major, null, "Red Hat ELS");
            case "rhel_eus", "enterprise_linux_eus" ->
                new OsvEcosystem(Distribution.RED_HAT, major + minor, null, "Red Hat EUS");
            case "rhel_e4s", "rhel_aus", "rhel_tus", "rhel_eus_long_life" ->
                new OsvEcosystem(Distribution.RED_HAT, major + minor, null, "Red Hat E4S, AUS, TUS or long-life EUS");
            default -> null;
        };
    }
}

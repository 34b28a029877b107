package io.muster.core.internal.version;

import io.muster.schemas.Software;
import io.muster.schemas.SystemInfo;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint's operating system. Either part is empty when the endpoint has not said.
 *
 * @param version without the architecture that strongSwan appends
 */
public record Platform(String product, String version) {
    public static final Platform UNKNOWN = new Platform("", "");

    private static final Pattern RPM_FAMILY = Pattern.compile(
            "red ?hat|rhel|centos|fedora|alma|rocky|oracle linux|amazon linux|azure linux|suse|sles|sled|mageia|photon"
                    + "|openeuler");

    public static Platform of(@Nullable SystemInfo system) {
        if (system == null) {
            return UNKNOWN;
        }
        String version = system.getOsVersion().orElse("").strip();
        int space = version.indexOf(' ');
        return new Platform(
                system.getOsProduct().orElse("").strip(), space < 0 ? version : version.substring(0, space));
    }

    /** The order of this system's package manager: rpm's or, for every other, dpkg's. */
    public VersionOrder order() {
        return RPM_FAMILY.matcher(product.toLowerCase(Locale.ROOT)).find() ? VersionOrder.RPM : VersionOrder.DPKG;
    }

    /** The order of the package manager that a record came from, or {@code otherwise} if it names none. */
    public static VersionOrder orderOf(Software software, VersionOrder otherwise) {
        return switch (packageType(software)) {
            case "rpm" -> VersionOrder.RPM;
            case "deb" -> VersionOrder.DPKG;
            default -> otherwise;
        };
    }

    /** The type of a record's package URL or, failing that, its version scheme; empty if it has neither. */
    public static String packageType(Software software) {
        String purl = software.getPurl().orElse("");
        int slash = purl.indexOf('/');
        return purl.startsWith("pkg:") && slash > 0
                ? purl.substring("pkg:".length(), slash)
                : software.getVersionScheme().orElse("");
    }
}

package io.muster.core.internal.version;

import io.muster.schemas.Software;
import io.muster.schemas.SystemInfo;
import java.util.Locale;
import java.util.Optional;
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
    private static final Pattern APK_FAMILY = Pattern.compile("alpine|postmarketos|wolfi|chainguard");

    public static Platform of(@Nullable SystemInfo system) {
        if (system == null) {
            return UNKNOWN;
        }
        String version = system.getOsVersion().orElse("").strip();
        int space = version.indexOf(' ');
        return new Platform(
                system.getOsProduct().orElse("").strip(), space < 0 ? version : version.substring(0, space));
    }

    /** The order of this system's package manager: apk's, rpm's or, for every other, dpkg's. */
    public VersionOrder order() {
        String name = product.toLowerCase(Locale.ROOT);
        if (APK_FAMILY.matcher(name).find()) {
            return VersionOrder.APK;
        }
        return RPM_FAMILY.matcher(name).find() ? VersionOrder.RPM : VersionOrder.DPKG;
    }

    /** The order of the package manager that a record came from, or {@code otherwise} if it names none. */
    public static VersionOrder orderOf(Software software, VersionOrder otherwise) {
        return orderOf(software).orElse(otherwise);
    }

    public static Optional<VersionOrder> orderOf(Software software) {
        return switch (packageType(software)) {
            case "rpm" -> Optional.of(VersionOrder.RPM);
            case "deb" -> Optional.of(VersionOrder.DPKG);
            case "apk" -> Optional.of(VersionOrder.APK);
            default -> Optional.empty();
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

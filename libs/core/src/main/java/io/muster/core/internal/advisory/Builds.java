package io.muster.core.internal.advisory;

import io.muster.core.internal.advisory.Installed.Precision;
import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Software;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Works out what an installed package was built from. */
final class Builds {
    /** Debian's signed boot loaders have a source of their own, whose version spells out the real source's. */
    private static final Pattern SIGNED_SOURCE = Pattern.compile("(grub)-efi-\\w+-signed|(shim)-helpers-\\w+-signed");

    private static final Pattern SIGNED_VERSION = Pattern.compile("1\\+(\\d[^+]*(?:\\+dfsg\\d*)?)\\+(.+)");
    private static final Pattern SIGNED_SHIM_VERSION = Pattern.compile(".*\\+(\\d+\\.\\d+-.+)");

    private Builds() {}

    /** The build under the name that its distribution's advisories use. The record has a name and a version. */
    static Build of(Distribution distribution, Software item) {
        if (distribution.keysOnSource()) {
            return ofSource(distribution, item);
        }
        String version = item.getVersion().orElseThrow();
        return build(distribution, item, item.getName().orElseThrow(), version, precision(distribution, item));
    }

    /** The build under the name of its source package or, where that is not known, under its own. */
    static Build ofSource(Distribution distribution, Software item) {
        String ownName = item.getName().orElseThrow();
        String ownVersion = item.getVersion().orElseThrow();
        String name = item.getSourceName().orElse(ownName);
        String version = item.getSourceVersion().orElse(ownVersion);
        if (distribution.order() != VersionOrder.RPM) {
            Build build = build(distribution, item, name, version, Precision.EXACT);
            return distribution == Distribution.DEBIAN && name.endsWith("-signed")
                    ? unsigned(build, ownVersion)
                    : build;
        }
        // rpm does not record a source's epoch, and a subpackage may set one of its own.
        boolean isMain = name.equals(ownName)
                && VersionOrder.withoutEpoch(ownVersion).equals(VersionOrder.withoutEpoch(version));
        return isMain
                ? build(distribution, item, name, ownVersion, precision(distribution, item))
                : build(distribution, item, name, VersionOrder.withoutEpoch(version), Precision.WITHOUT_EPOCH);
    }

    private static Precision precision(Distribution distribution, Software item) {
        // strongSwan's tags, which are not marked as rpm's, drop the epoch.
        if (!Platform.packageType(item).equals("rpm")
                && !item.getVersion().orElseThrow().contains(":")) {
            return Precision.WITHOUT_EPOCH;
        }
        return distribution == Distribution.ROCKY ? Precision.CUT_EPOCH : Precision.EXACT;
    }

    /** For collectors that do not read Built-Using. */
    private static Build unsigned(Build signed, String binaryVersion) {
        Matcher source = SIGNED_SOURCE.matcher(signed.name());
        Matcher version = SIGNED_VERSION.matcher(signed.version());
        if (source.matches() && version.matches()) {
            return signed.named(source.group(1) == null ? "shim" : "grub2")
                    .at(new Installed(version.group(1) + "-" + version.group(2), VersionOrder.DPKG, Precision.EXACT));
        }
        Matcher shim = SIGNED_SHIM_VERSION.matcher(binaryVersion);
        return signed.name().equals("shim-signed") && shim.matches()
                ? signed.named("shim").at(new Installed(shim.group(1), VersionOrder.DPKG, Precision.EXACT))
                : signed;
    }

    private static Build build(
            Distribution distribution, Software item, String name, String version, Precision precision) {
        String vendor = qualifier(item, "vendor");
        return new Build(
                name,
                new Installed(version, distribution.order(), precision),
                vendor.isEmpty() || distribution.isVendor(vendor) ? "" : vendor,
                qualifier(item, "rpmmod"),
                false);
    }

    /** The namespace of a package's URL, which is the ID of its system's os-release; empty if it has none. */
    static String namespace(Software item) {
        String purl = item.getPurl().orElse("");
        int start = purl.indexOf('/') + 1;
        int end = purl.indexOf('/', start);
        return start == 0 || end < 0 || purl.lastIndexOf('?', end) >= 0 ? "" : purl.substring(start, end);
    }

    private static String qualifier(Software item, String key) {
        String purl = item.getPurl().orElse("");
        int start = Math.max(purl.indexOf("?" + key + "="), purl.indexOf("&" + key + "="));
        if (start < 0) {
            return "";
        }
        int end = purl.indexOf('&', start + 1);
        String value = purl.substring(start + key.length() + 2, end < 0 ? purl.length() : end);
        try {
            return URLDecoder.decode(value.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return value;
        }
    }
}

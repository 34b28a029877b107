package io.muster.protocol.tag;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * An installed package, written as a small ISO/IEC 19770-2:2015 tag. An empty string means "not known".
 *
 * @param type the package URL type, which is also the tag's version scheme: {@code deb}, {@code rpm} or {@code apk}
 * @param version the whole version, with its epoch where it has one
 * @param distroId {@code ID} of os-release, such as {@code debian}
 * @param distroVersion {@code VERSION_ID} of os-release, such as {@code 12}
 * @param moduleStream {@code NAME:STREAM} of the rpm module that the package belongs to
 * @param vendor who built the package, where that is not the distribution
 */
public record PackageTag(
        String type,
        String name,
        String version,
        String architecture,
        String sourceName,
        String sourceVersion,
        String distroId,
        String distroVersion,
        String moduleStream,
        String vendor) {

    /** The RegID of the tags that Muster generates (RFC 8412 section 6.1.1). */
    public static final String CREATOR = "muster";

    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final int REPLACEMENT_CHARACTER = 0xFFFD;

    /** A package of the distribution's own that belongs to no module. */
    public PackageTag(
            String type,
            String name,
            String version,
            String architecture,
            String sourceName,
            String sourceVersion,
            String distroId,
            String distroVersion) {
        this(type, name, version, architecture, sourceName, sourceVersion, distroId, distroVersion, "", "");
    }

    /** The Software Identifier, which is the one that a reader derives from {@link #toXml()}. */
    public String softwareId() {
        return Tag.softwareId(CREATOR, tagId());
    }

    /** The package URL in its canonical form. */
    public String packageUrl() {
        // The rpm type keeps the epoch in a qualifier; deb leaves it in the version.
        int colon = type.equals("rpm") ? version.indexOf(':') : -1;
        StringJoiner qualifiers = new StringJoiner("&", "?", "").setEmptyValue("");
        if (!architecture.isEmpty()) {
            qualifiers.add("arch=" + percentEncoded(architecture));
        }
        if (!distroId.isEmpty() && !distroVersion.isEmpty()) {
            qualifiers.add("distro=" + percentEncoded(distroId + "-" + distroVersion));
        }
        if (colon > 0) {
            qualifiers.add("epoch=" + percentEncoded(version.substring(0, colon)));
        }
        if (!moduleStream.isEmpty()) {
            qualifiers.add("rpmmod=" + percentEncoded(moduleStream));
        }
        if (!vendor.isEmpty()) {
            qualifiers.add("vendor=" + percentEncoded(vendor));
        }
        String namespace = distroId.isEmpty() ? "" : percentEncoded(distroId.toLowerCase(Locale.ROOT)) + "/";
        String at = version.isEmpty() ? "" : "@" + percentEncoded(version.substring(colon + 1));
        return "pkg:" + type + "/" + namespace + percentEncoded(name) + at + qualifiers;
    }

    /** The tag in Network Unicode. Equal packages give equal bytes on every endpoint, so a server stores them once. */
    public byte[] toXml() {
        StringBuilder xml = new StringBuilder(512);
        xml.append("<SoftwareIdentity xmlns=\"http://standards.iso.org/iso/19770/-2/2015/schema.xsd\"");
        attribute(xml, "name", name);
        attribute(xml, "tagId", tagId());
        attribute(xml, "version", version);
        attribute(xml, "versionScheme", type);
        xml.append("><Entity name=\"Muster\" regid=\"" + CREATOR + "\" role=\"tagCreator\"/><Link rel=\"see-also\"");
        attribute(xml, "href", packageUrl());
        xml.append("/><Meta");
        attribute(xml, "arch", architecture);
        attribute(xml, "sourceName", sourceName);
        attribute(xml, "sourceVersion", sourceVersion);
        return xml.append("/></SoftwareIdentity>").toString().getBytes(StandardCharsets.UTF_8);
    }

    private String tagId() {
        return printable(type + "_" + name + "_" + version + "_" + architecture).strip();
    }

    private static void attribute(StringBuilder xml, String name, String value) {
        if (!value.isEmpty()) {
            String escaped =
                    printable(value).replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
            xml.append(' ').append(name).append("=\"").append(escaped).append('"');
        }
    }

    /** Replaces the characters that XML or Network Unicode cannot carry. */
    private static String printable(String text) {
        if (isPlain(text)) {
            return text;
        }
        StringBuilder clean = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            boolean barred = Character.isISOControl(c)
                    || Character.getType(c) == Character.SURROGATE
                    || c == 0xFFFE
                    || c == 0xFFFF;
            clean.appendCodePoint(barred ? REPLACEMENT_CHARACTER : c);
            i += Character.charCount(c);
        }
        return Nfc.of(clean);
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    private static String percentEncoded(String text) {
        StringBuilder encoded = new StringBuilder(text.length());
        for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
            if (b > 0 && (Character.isLetterOrDigit(b) || ".-_~:".indexOf(b) >= 0)) {
                encoded.append((char) b);
            } else {
                encoded.append('%').append(HEX.toHexDigits(b));
            }
        }
        return encoded.toString();
    }
}

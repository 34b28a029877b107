package io.muster.protocol.tag;

import org.jspecify.annotations.Nullable;

/**
 * What a tag says of its software. Text is trimmed and in Unicode form NFC; what the tag omits or leaves blank is null.
 *
 * @param creator the tag creator's RegID, or the format's value for an unknown creator
 * @param versionScheme in lower case, such as {@code multipartnumeric}, {@code semver}, {@code rpm} or {@code deb}
 * @param sourceName the source package, which only the tags of {@link PackageTag} name
 */
public record Tag(
        TagFormat format,
        TagKind kind,
        String creator,
        @Nullable String uniqueId,
        @Nullable String name,
        @Nullable String version,
        @Nullable String versionScheme,
        @Nullable String architecture,
        @Nullable String packageUrl,
        @Nullable String sourceName,
        @Nullable String sourceVersion)
        implements TagReading {

    /** The Software Identifier of RFC 8412 section 6.1.2, or null when the tag has no unique ID. */
    public @Nullable String softwareId() {
        return uniqueId == null ? null : softwareId(creator, uniqueId);
    }

    static String softwareId(String creator, String uniqueId) {
        return creator + "__" + uniqueId;
    }
}

package io.muster.protocol.tag;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers a tag's fields as a reader meets them. The first value of a field that is not blank stands. */
final class TagFields {
    enum Field {
        CREATOR,
        UNIQUE_ID,
        NAME,
        VERSION,
        VERSION_SCHEME,
        ARCHITECTURE,
        PACKAGE_URL,
        SOURCE_NAME,
        SOURCE_VERSION,
        SUPPLEMENTAL,
        CORPUS,
        PATCH
    }

    private final Map<Field, String> values = new EnumMap<>(Field.class);

    void offer(Field field, @Nullable String value) {
        if (value != null && !value.isBlank() && !values.containsKey(field)) {
            values.put(field, Nfc.of(value.strip()));
        }
    }

    /** Takes a link's target when it is a package URL. */
    void offerLink(@Nullable String href) {
        if (href != null && href.strip().startsWith("pkg:")) {
            offer(Field.PACKAGE_URL, href);
        }
    }

    TagReading toTag(TagFormat format) {
        if (!values.containsKey(Field.NAME) && !values.containsKey(Field.UNIQUE_ID)) {
            return new OpaqueRecord("the tag has neither a name nor an ID");
        }
        // RFC 8412 sections 6.1.1 and 6.2.1.
        String unknownCreator = format == TagFormat.SWID_2009 ? "unknown" : "http://invalid.unavailable";
        String scheme = values.get(Field.VERSION_SCHEME);
        return new Tag(
                format,
                TagKind.of(isSet(Field.SUPPLEMENTAL), isSet(Field.CORPUS), isSet(Field.PATCH)),
                values.getOrDefault(Field.CREATOR, unknownCreator),
                values.get(Field.UNIQUE_ID),
                values.get(Field.NAME),
                values.get(Field.VERSION),
                scheme == null ? null : scheme.toLowerCase(Locale.ROOT),
                values.get(Field.ARCHITECTURE),
                values.get(Field.PACKAGE_URL),
                values.get(Field.SOURCE_NAME),
                values.get(Field.SOURCE_VERSION));
    }

    private boolean isSet(Field flag) {
        String value = values.get(flag);
        return "true".equalsIgnoreCase(value) || "1".equals(value);
    }
}

package io.muster.store.support.database;

import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Any text in a form that PostgreSQL, which refuses a NUL, can hold. Two texts never share a form. */
public final class StoredText {
    /** At three bytes each, this many chars fit an index entry. */
    private static final int LONGEST_KEY = 600;

    private static final int KEPT_OF_LONG_KEY = 200;

    private StoredText() {}

    public static String encode(String text) {
        return text.indexOf('\\') < 0 && text.indexOf(0) < 0 ? text : WireText.lossless(Bytes.utf8(text));
    }

    public static String decode(String stored) {
        return stored.indexOf('\\') < 0 ? stored : WireText.original(stored).toUtf8();
    }

    public static @Nullable String encodeOrNull(@Nullable String text) {
        return text == null ? null : encode(text);
    }

    public static @Nullable String decodeOrNull(@Nullable String stored) {
        return stored == null ? null : decode(stored);
    }

    /** An ID as it is, unless an index cannot hold it: then its start and its hash. The key of a key is itself. */
    public static String key(String id) {
        if (id.length() <= LONGEST_KEY && id.indexOf(0) < 0) {
            return id;
        }
        StringBuilder key = new StringBuilder();
        id.codePoints().filter(c -> c != 0).limit(KEPT_OF_LONG_KEY).forEach(key::appendCodePoint);
        return key + "~" + HexFormat.of().formatHex(Sha256.of(id.getBytes(StandardCharsets.UTF_8)));
    }

    /** A LIKE pattern for a glob of {@code *} and {@code ?}. */
    public static String likeGlob(String glob) {
        return encode(glob).replaceAll("[\\\\%_]", "\\\\$0").replace('*', '%').replace('?', '_');
    }

    /** A LIKE pattern for what people type in a search box: a glob if it looks like one, else a substring. */
    public static @Nullable String likeSearch(@Nullable String typed) {
        if (typed == null || typed.isBlank()) {
            return null;
        }
        String text = typed.strip();
        return likeGlob(isGlob(text) ? text : "*" + text + "*");
    }

    public static boolean isGlob(String text) {
        return text.indexOf('*') >= 0 || text.indexOf('?') >= 0;
    }
}

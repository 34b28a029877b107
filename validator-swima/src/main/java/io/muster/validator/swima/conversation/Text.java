package io.muster.validator.swima.conversation;

import java.nio.charset.StandardCharsets;
import java.util.UUID;

/** Makes the strings that verdicts and reports carry. */
final class Text {
    private static final int LONGEST_QUOTE = 256;

    private Text() {}

    /** An endpoint's words, on one line and short enough for a log or a verdict. */
    static String quoted(String words) {
        StringBuilder line = new StringBuilder();
        words.codePoints().limit(LONGEST_QUOTE).forEach(c -> line.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return line.toString().strip() + (line.length() < words.length() ? "..." : "");
    }

    /** An ID that is the same each time the request is delivered. */
    static String derivedId(String requestId, String what) {
        return UUID.nameUUIDFromBytes((requestId + "/swima/" + what).getBytes(StandardCharsets.UTF_8))
                .toString();
    }
}

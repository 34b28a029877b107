package io.muster.protocol.swima;

import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The kinds of field that both dialects use. */
final class Fields {
    private static final int MAX_TEXT = 0xFFFF;
    private static final int TIMESTAMP_LENGTH = 20;
    private static final Pattern TIMESTAMP =
            Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)T(\\d\\d):(\\d\\d):([0-5]\\d|60)Z");

    /** What strongSwan sends when it knows no time. */
    private static final String NO_TIME = "0000-00-00T00:00:00Z";

    private Fields() {}

    static boolean fits(String text) {
        return WireText.original(text).length() <= MAX_TEXT;
    }

    static String readText(WireReader in, String field) {
        return WireText.lossless(in.bytes(in.u16(field), field));
    }

    static void writeText(WireWriter out, String text) {
        Bytes bytes = WireText.original(text);
        out.u16(bytes.length()).bytes(bytes);
    }

    /** Null for an impossible time, so that its event still counts. A leap second reads as the second before it. */
    static @Nullable Instant readTimestamp(WireReader in) {
        Matcher parts =
                TIMESTAMP.matcher(in.bytes(TIMESTAMP_LENGTH, "Timestamp").toUtf8());
        if (!parts.matches()) {
            return null;
        }
        try {
            return LocalDateTime.of(
                            number(parts, 1),
                            number(parts, 2),
                            number(parts, 3),
                            number(parts, 4),
                            number(parts, 5),
                            Math.min(number(parts, 6), 59))
                    .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException impossible) {
            return null;
        }
    }

    static void writeTimestamp(WireWriter out, @Nullable Instant time) {
        String text =
                time == null ? NO_TIME : time.truncatedTo(ChronoUnit.SECONDS).toString();
        // Years outside 0 to 9999 have no 20-byte form.
        out.bytes(Bytes.utf8(text.length() == TIMESTAMP_LENGTH ? text : NO_TIME));
    }

    private static int number(Matcher parts, int group) {
        return Integer.parseInt(parts.group(group));
    }
}

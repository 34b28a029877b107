package io.muster.protocol;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Identifiers as text that a database can hold, without ever merging two. Clean UTF-8 stays as it is. A NUL, a byte
 * that is not UTF-8, and a backslash that would read as such an escape become {@code \xNN}.
 */
public final class WireText {
    private static final Pattern ESCAPE = Pattern.compile("\\\\x([0-9a-f]{2})");

    private WireText() {}

    public static String lossless(Bytes bytes) {
        String plain = bytes.toUtf8();
        if (plain.indexOf('\\') < 0 && plain.indexOf(0) < 0 && plain.indexOf(0xFFFD) < 0) {
            return plain;
        }
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = bytes.asBuffer();
        CharBuffer run = CharBuffer.allocate(bytes.length());
        StringBuilder text = new StringBuilder();
        while (in.hasRemaining()) {
            boolean stuck = decoder.reset().decode(in, run.clear(), true).isError();
            text.append(ESCAPE.matcher(run.flip()).replaceAll("\\\\x5cx$1").replace("\0", "\\x00"));
            if (stuck) {
                text.append("\\x").append(HexFormat.of().toHexDigits(in.get()));
            }
        }
        return text.toString();
    }

    /** The inverse of {@link #lossless}. */
    public static Bytes original(String text) {
        if (text.indexOf('\\') < 0) {
            return Bytes.utf8(text);
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Matcher escape = ESCAPE.matcher(text);
        int done = 0;
        while (escape.find()) {
            out.writeBytes(text.substring(done, escape.start()).getBytes(StandardCharsets.UTF_8));
            out.write(HexFormat.fromHexDigits(escape.group(1)));
            done = escape.end();
        }
        out.writeBytes(text.substring(done).getBytes(StandardCharsets.UTF_8));
        return Bytes.wrap(out.toByteArray());
    }
}

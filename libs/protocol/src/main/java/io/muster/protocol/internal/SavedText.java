package io.muster.protocol.internal;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Text as editors save it: in UTF-8, UTF-16 or UTF-32, with or without a byte order mark, with any line ending. */
public final class SavedText {
    // The 0x1A is the end-of-file mark that some DOS tools still append.
    private static final Pattern MARKS = Pattern.compile("\\A\\uFEFF+|\\x1A\\z");
    private static final Pattern LINE_END = Pattern.compile("\r{1,2}\n|\r");

    private SavedText() {}

    /** With line feeds for line ends. Bytes that are not valid become U+FFFD. */
    public static String decode(byte[] file) {
        return clean(new String(file, encoding(file)));
    }

    /** Drops the marks of a decoded file, and gives it line feeds for line ends. */
    public static String clean(String text) {
        return LINE_END.matcher(MARKS.matcher(text).replaceAll("")).replaceAll("\n");
    }

    /** By the byte order mark or, as YAML 1.2 section 5.2 has it, by the zeros in the first character. */
    public static Charset encoding(byte[] file) {
        if (file.length < 2) {
            return StandardCharsets.UTF_8;
        }
        if (file[0] == 0 || (file[0] == (byte) 0xFE && file[1] == (byte) 0xFF)) {
            return file[1] == 0 ? Charset.forName("UTF-32BE") : StandardCharsets.UTF_16BE;
        }
        if (file[1] == 0 || (file[0] == (byte) 0xFF && file[1] == (byte) 0xFE)) {
            boolean wide = file.length >= 4 && file[2] == 0 && file[3] == 0;
            return wide ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}

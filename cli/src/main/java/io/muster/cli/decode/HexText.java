package io.muster.cli.decode;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.SavedText;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Bytes from a file that holds them raw, or in hexadecimal as logs, debuggers and dump programs print it. */
final class HexText {
    /** Every message has a zero or a small number among its first bytes, and no text does. */
    private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08]");

    /** Format characters, and a terminal's colour codes. */
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}|\\e\\[[0-9;]*[mK]");

    private static final Pattern ODD_SPACE = Pattern.compile("[\\h&&[^ ]]");
    private static final Pattern ATTRIBUTE = Pattern.compile("(?i)MS-Quarantine-SoH *[+:]?=");
    private static final Pattern COMMENT = Pattern.compile("(#|//).*");
    /** "name =" and hostap's "hexdump(len=152):". */
    private static final Pattern LABEL = Pattern.compile("^.*(\\):|=)");

    private static final Pattern TOKEN = Pattern.compile("[^ ,:;{}\\[\\]\"'`\\\\-]+");
    private static final Pattern DIGITS = Pattern.compile("(?i)(0?x)?([0-9a-f]+)");

    private HexText() {}

    /** Throws {@link IllegalArgumentException} with the line and what is wrong in it. */
    static Bytes read(byte[] file) {
        String text = SavedText.decode(file);
        if (BINARY.matcher(text).find()) {
            return Bytes.wrap(file);
        }
        List<String> lines = ODD_SPACE
                .matcher(INVISIBLE.matcher(text).replaceAll(""))
                .replaceAll(" ")
                .lines()
                .toList();
        return HexDump.hasOffsets(lines) ? HexDump.read(lines) : plain(lines);
    }

    private static Bytes plain(List<String> lines) {
        boolean radiusLog = lines.stream().anyMatch(ATTRIBUTE.asPredicate());
        StringBuilder digits = new StringBuilder();
        for (int i = 0; i < lines.size(); i++) {
            if (!radiusLog || ATTRIBUTE.matcher(lines.get(i)).find()) {
                String line = COMMENT.matcher(lines.get(i)).replaceFirst("");
                append(digits, LABEL.matcher(line).replaceFirst(""), i + 1);
            }
        }
        if (digits.length() % 2 != 0) {
            throw new IllegalArgumentException("it has an odd number of hexadecimal digits (" + digits.length() + ")");
        }
        return Bytes.fromHex(digits.toString());
    }

    private static void append(StringBuilder digits, String line, int number) {
        List<String> tokens =
                TOKEN.matcher(line).results().map(token -> token.group()).toList();
        for (String token : tokens) {
            Matcher hex = DIGITS.matcher(token);
            if (!hex.matches()) {
                String shown = token.length() > 20 ? token.substring(0, 20) + "..." : token;
                throw new IllegalArgumentException("line " + number + ": \"" + shown + "\" is not hexadecimal");
            }
            // One digit among others is a byte, as in 0x7 or 0:7:1:89. A wrapped line may end anywhere.
            digits.append(hex.group(2).length() == 1 && tokens.size() > 1 ? "0" : "")
                    .append(hex.group(2));
        }
    }
}

package io.muster.cli.terminal;

import java.lang.Character.UnicodeScript;
import java.util.EnumSet;
import java.util.Set;

/** Makes text from endpoints and servers safe to print, and measures it in terminal cells. */
public final class Printable {
    private static final Set<UnicodeScript> WIDE_SCRIPTS =
            EnumSet.of(UnicodeScript.HAN, UnicodeScript.HIRAGANA, UnicodeScript.KATAKANA, UnicodeScript.HANGUL);

    private Printable() {}

    /** Spells out each character that could move the cursor, start an escape sequence or reorder the line. */
    public static String of(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            if (isPlain(c)) {
                safe.appendCodePoint(c);
            } else {
                safe.append(String.format(c <= 0xFF ? "\\x%02x" : "\\u{%x}", c));
            }
        });
        return safe.toString();
    }

    /** As {@link #of}, for a document: its line ends and tabs stay. */
    public static String document(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.replace("\r\n", "\n")
                .codePoints()
                .forEach(c -> safe.append(c == '\n' || c == '\t' ? Character.toString(c) : of(Character.toString(c))));
        return safe.toString();
    }

    static int width(String printable) {
        return printable.codePoints().map(Printable::cells).sum();
    }

    static String shortened(String printable, int width) {
        if (width(printable) <= width) {
            return printable;
        }
        int end = 0;
        for (int used = cells(printable.codePointAt(0)); used < width; used += cells(printable.codePointAt(end))) {
            end = printable.offsetByCodePoints(end, 1);
        }
        return printable.substring(0, end) + "…";
    }

    private static boolean isPlain(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> true;
        };
    }

    private static int cells(int c) {
        if (c < 0x300) {
            return 1;
        }
        if (Character.getType(c) == Character.NON_SPACING_MARK) {
            return 0;
        }
        boolean fullWidthForm = c >= 0xFF01 && c <= 0xFF60;
        boolean pictograph = c >= 0x1F300 && c <= 0x1FAFF;
        return fullWidthForm || pictograph || WIDE_SCRIPTS.contains(UnicodeScript.of(c)) ? 2 : 1;
    }
}

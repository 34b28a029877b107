package io.muster.store.query.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** RFC 4180 in UTF-8, written so that a spreadsheet neither runs nor reinterprets any text in it. */
final class Csv {
    static final String MEDIA_TYPE = "text/csv;charset=UTF-8";

    /** The start of a formula, also in full width or after blanks; and an apostrophe, so that the guard can be undone. */
    private static final Pattern FORMULA = Pattern.compile("'|[\\t\\r\\n]|[\\s\\p{Z}\\p{C}]*+[=+\\-@＝＋－＠]");

    private static final String MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
    private static final String FIELD = "(?:\\d++|" + MONTH + ")";
    /** What would be read as a number, date, time or truth value: version 1.10 would become 1.1, and 1-2 a date. */
    private static final Pattern VALUE = Pattern.compile("(?i)\\s*+(?:true|false|#[a-z/0]{3,6}[!?]?|(?=.*\\d)[($€£.,]?"
            + FIELD + "(?:[ .,:/-]?" + FIELD + "){0,5}[.,]?(?:e[+-]?\\d++| ?[ap]m?|[%)$€£])?)\\s*+");

    private final Writer out;

    /** Starts with a byte order mark, without which Excel reads a legacy code page. */
    Csv(Writer out, String header) {
        this.out = out;
        write("\uFEFF" + header + "\r\n");
    }

    /** Strings are text. Anything else is Muster's own number, time or flag, and is written bare. */
    void row(@Nullable Object... cells) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < cells.length; i++) {
            Object cell = cells[i];
            line.append(i == 0 ? "" : ",")
                    .append(cell instanceof String text ? text(text) : Objects.toString(cell, ""));
        }
        write(line.append("\r\n").toString());
    }

    static String text(String text) {
        boolean guarded =
                FORMULA.matcher(text).lookingAt() || VALUE.matcher(text).matches();
        return "\"" + (guarded ? "'" : "") + text.replace("\"", "\"\"").replace("\0", "\\x00") + "\"";
    }

    private void write(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

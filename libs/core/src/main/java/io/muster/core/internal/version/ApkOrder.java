package io.muster.core.internal.version;

import java.util.HexFormat;
import java.util.List;

/**
 * The order of Alpine's {@code number{.number}[letter]{_suffix[number]}[~hash][-rN]}, as in apk-tools 3. Unlike in
 * dpkg's, {@code 1.2_rc1} is older than {@code 1.2}, and {@code 1.2~ab12} is newer.
 */
final class ApkOrder {
    private static final List<String> PRE_RELEASES = List.of("alpha", "beta", "pre", "rc");
    private static final List<String> POST_RELEASES = List.of("cvs", "svn", "git", "hg", "p");

    /** From oldest to newest, where two versions agree up to this token. */
    private enum Kind {
        PRE_RELEASE,
        END,
        MALFORMED,
        REVISION,
        COMMIT_HASH,
        SUFFIX_NUMBER,
        POST_RELEASE,
        LETTER,
        FRACTION,
        NUMBER
    }

    private record Token(Kind kind, int rank, String text, String number) {}

    private ApkOrder() {}

    static int compare(String left, String right) {
        Cursor a = new Cursor(left);
        Cursor b = new Cursor(right);
        boolean afterSuffix = false;
        while (true) {
            Token x = next(a, afterSuffix);
            Token y = next(b, afterSuffix);
            int order = x.kind() != y.kind() ? x.kind().compareTo(y.kind()) : x.rank() - y.rank();
            if (order == 0) {
                order = x.text().compareTo(y.text());
            }
            if (order == 0) {
                order = Cursor.compareNumbers(x.number(), y.number());
            }
            if (order != 0 || x.kind() == Kind.END) {
                return order;
            }
            afterSuffix = x.kind() == Kind.PRE_RELEASE || x.kind() == Kind.POST_RELEASE;
        }
    }

    private static Token next(Cursor cursor, boolean afterSuffix) {
        int c = cursor.peek();
        if (c == Cursor.END) {
            return new Token(Kind.END, 0, "", "");
        }
        if (Cursor.isDigit(c)) {
            return new Token(afterSuffix ? Kind.SUFFIX_NUMBER : Kind.NUMBER, 0, "", cursor.digits());
        }
        cursor.advance();
        if (Cursor.isLetter(c)) {
            return new Token(Kind.LETTER, c, "", "");
        }
        if (c == '.') {
            // After a dot, digits with a leading zero compare as text: 1.02 is older than 1.1.
            String digits = cursor.digits();
            return digits.startsWith("0")
                    ? new Token(Kind.FRACTION, 0, digits, "")
                    : new Token(Kind.NUMBER, 0, "", digits);
        }
        if (c == '~') {
            return new Token(Kind.COMMIT_HASH, 0, cursor.take(HexFormat::isHexDigit), "");
        }
        String word = cursor.letters();
        if (c == '-' && word.equals("r")) {
            return new Token(Kind.REVISION, 0, "", cursor.digits());
        }
        if (c == '_' && PRE_RELEASES.contains(word)) {
            return new Token(Kind.PRE_RELEASE, PRE_RELEASES.indexOf(word), "", "");
        }
        if (c == '_' && POST_RELEASES.contains(word)) {
            return new Token(Kind.POST_RELEASE, POST_RELEASES.indexOf(word), "", "");
        }
        return new Token(Kind.MALFORMED, c, word, cursor.digits());
    }
}

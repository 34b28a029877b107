package io.muster.core.internal.version;

import static java.util.Objects.requireNonNullElse;

/** The order of deb-version(7). */
final class DpkgOrder {
    private DpkgOrder() {}

    static int compare(String left, String right) {
        Evr a = Evr.of(left);
        Evr b = Evr.of(right);
        int order = Cursor.compareNumbers(a.epoch(), b.epoch());
        if (order == 0) {
            order = comparePart(a.version(), b.version());
        }
        return order != 0
                ? order
                : comparePart(requireNonNullElse(a.release(), ""), requireNonNullElse(b.release(), ""));
    }

    private static int comparePart(String left, String right) {
        Cursor a = new Cursor(left);
        Cursor b = new Cursor(right);
        while (!a.atEnd() || !b.atEnd()) {
            int order = weight(a.peek()) - weight(b.peek());
            if (order == 0 && weight(a.peek()) == 0) {
                order = Cursor.compareNumbers(a.digits(), b.digits());
            } else {
                a.advance();
                b.advance();
            }
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    /** A tilde, then the end of a run of non-digits, then letters, then everything else. */
    private static int weight(int c) {
        if (c == '~') {
            return -1;
        }
        if (c == Cursor.END || Cursor.isDigit(c)) {
            return 0;
        }
        return Cursor.isLetter(c) ? c : c + 256;
    }
}

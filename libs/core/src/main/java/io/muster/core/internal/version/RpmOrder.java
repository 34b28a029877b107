package io.muster.core.internal.version;

/** The order of rpm's {@code rpmverCmp}, in which a version with no release is older than the same with one. */
final class RpmOrder {
    /** What can come next in a version, from oldest to newest. */
    private enum Segment {
        TILDE,
        END,
        CARET,
        LETTERS,
        DIGITS
    }

    private RpmOrder() {}

    static int compare(String left, String right) {
        Evr a = Evr.of(left);
        Evr b = Evr.of(right);
        int order = Cursor.compareNumbers(a.epoch(), b.epoch());
        if (order == 0) {
            order = comparePart(a.version(), b.version());
        }
        if (order != 0) {
            return order;
        }
        if (a.release() == null || b.release() == null) {
            return Boolean.compare(a.release() != null, b.release() != null);
        }
        return comparePart(a.release(), b.release());
    }

    private static int comparePart(String left, String right) {
        Cursor a = new Cursor(left);
        Cursor b = new Cursor(right);
        while (true) {
            Segment segment = next(a);
            int order = segment.compareTo(next(b));
            if (order != 0 || segment == Segment.END) {
                return order;
            }
            if (segment == Segment.DIGITS) {
                order = Cursor.compareNumbers(a.digits(), b.digits());
            } else if (segment == Segment.LETTERS) {
                order = a.letters().compareTo(b.letters());
            } else {
                a.advance();
                b.advance();
            }
            if (order != 0) {
                return order;
            }
        }
    }

    /** Skips separators, which only divide segments and have no order of their own. */
    private static Segment next(Cursor cursor) {
        for (; !cursor.atEnd(); cursor.advance()) {
            int c = cursor.peek();
            if (Cursor.isDigit(c)) {
                return Segment.DIGITS;
            }
            if (Cursor.isLetter(c)) {
                return Segment.LETTERS;
            }
            if (c == '~' || c == '^') {
                return c == '~' ? Segment.TILDE : Segment.CARET;
            }
        }
        return Segment.END;
    }
}

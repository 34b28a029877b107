package io.muster.core.internal.version;

import java.util.function.IntPredicate;

/** A reading position in a version. Only ASCII counts as digits and letters, as in the C programs. */
final class Cursor {
    static final int END = -1;

    private final String text;
    private int at;

    Cursor(String text) {
        this.text = text;
    }

    int peek() {
        return at < text.length() ? text.charAt(at) : END;
    }

    boolean atEnd() {
        return at >= text.length();
    }

    void advance() {
        at++;
    }

    String take(IntPredicate wanted) {
        int start = at;
        while (!atEnd() && wanted.test(peek())) {
            at++;
        }
        return text.substring(start, at);
    }

    String digits() {
        return take(Cursor::isDigit);
    }

    String letters() {
        return take(Cursor::isLetter);
    }

    static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    static boolean isLetter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    /** Compares runs of digits of any length by value. The empty run is zero. */
    static int compareNumbers(String left, String right) {
        String a = withoutLeadingZeros(left);
        String b = withoutLeadingZeros(right);
        return a.length() == b.length() ? a.compareTo(b) : a.length() - b.length();
    }

    private static String withoutLeadingZeros(String digits) {
        int start = 0;
        while (start < digits.length() && digits.charAt(start) == '0') {
            start++;
        }
        return digits.substring(start);
    }
}

package io.muster.core.internal.text;

/** Cuts a text that may be of any length. */
public final class Excerpt {
    private Excerpt() {}

    /** The text or, if it has more code points than this, that many and "...". */
    public static String of(String text, int longest) {
        return text.codePointCount(0, text.length()) <= longest
                ? text
                : text.substring(0, text.offsetByCodePoints(0, longest)) + "...";
    }
}

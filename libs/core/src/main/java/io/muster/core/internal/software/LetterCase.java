package io.muster.core.internal.software;

import io.muster.core.internal.policy.Glob;

/** Compares texts and globs without regard to letter case. */
public final class LetterCase {
    private LetterCase() {}

    /** Character by character, so that a glob's {@code ?} still stands for one of them. */
    public static String fold(String text) {
        StringBuilder folded = new StringBuilder(text.length());
        text.codePoints().forEach(c -> folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c))));
        return folded.toString();
    }

    static Glob fold(Glob glob) {
        return Glob.of(fold(glob.toString()));
    }
}

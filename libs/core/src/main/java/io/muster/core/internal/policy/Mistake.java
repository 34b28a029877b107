package io.muster.core.internal.policy;

import org.jspecify.annotations.Nullable;

/**
 * One thing wrong in a policy's text.
 *
 * @param line from 1
 * @param key the path to the key at fault, such as {@code software[0].forbid.name}; null if the text is unreadable
 * @param suggestion the nearest valid key or word
 */
public record Mistake(
        int line,
        @Nullable String key,
        String message,
        @Nullable String suggestion) {

    /** The mistake in one line. */
    public String describe() {
        return "line " + line + ": " + (key == null ? "" : key + ": ") + message;
    }
}

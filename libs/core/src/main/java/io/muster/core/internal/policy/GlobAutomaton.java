package io.muster.core.internal.policy;

import java.util.List;
import java.util.function.IntPredicate;

/**
 * Runs all of a glob's possible matches at once (Shift-And). Bit {@code i} of the state says that the text so far
 * matches the first {@code i} steps, so a character costs one operation per 64 steps whatever the pattern's stars.
 */
final class GlobAutomaton {
    private static final int ASCII = 128;

    private final List<IntPredicate> steps;
    private final int words;
    /** The states that a star keeps alive over any character. */
    private final long[] loops;
    /** For each ASCII character, the states that it can lead into. */
    private final long[] entries;

    GlobAutomaton(List<IntPredicate> steps, List<Integer> stars) {
        this.steps = List.copyOf(steps);
        words = steps.size() / Long.SIZE + 1;
        loops = new long[words];
        for (int state : stars) {
            loops[state / Long.SIZE] |= 1L << state;
        }
        entries = new long[ASCII * words];
        for (int c = 0; c < ASCII; c++) {
            for (int word = 0; word < words; word++) {
                entries[c * words + word] = entered(c, word, -1L);
            }
        }
    }

    boolean matches(String text) {
        long[] state = new long[words];
        state[0] = 1;
        int at = 0;
        while (at < text.length()) {
            int c = text.codePointAt(at);
            at += Character.charCount(c);
            long carry = 0;
            long alive = 0;
            for (int word = 0; word < words; word++) {
                long before = state[word];
                long shifted = (before << 1) | carry;
                carry = before >>> (Long.SIZE - 1);
                long advanced = c < ASCII ? shifted & entries[c * words + word] : entered(c, word, shifted);
                state[word] = advanced | (before & loops[word]);
                alive |= state[word];
            }
            if (alive == 0) {
                return false;
            }
        }
        return (state[words - 1] & (1L << steps.size())) != 0;
    }

    /** Those of a word's candidate states whose step accepts the character. */
    private long entered(int c, int word, long candidates) {
        long entered = 0;
        for (long rest = candidates; rest != 0; rest &= rest - 1) {
            int step = word * Long.SIZE + Long.numberOfTrailingZeros(rest) - 1;
            if (step >= steps.size()) {
                break;
            }
            if (step >= 0 && steps.get(step).test(c)) {
                entered |= Long.lowestOneBit(rest);
            }
        }
        return entered;
    }
}

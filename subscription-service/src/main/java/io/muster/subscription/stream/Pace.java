package io.muster.subscription.stream;

/**
 * Tells a quiet task from a busy one. A commit costs a write to each subscriber's topic, so only a quiet task makes one
 * for each change. A busy one leaves it to the commit interval.
 */
final class Pace {
    private static final int MOST_WHEN_QUIET = 10;
    private static final long PERIOD_MILLIS = 1000;

    private long period;
    private int current;
    private int previous;

    /** Counts one change, and says whether this second and the last have each had few. */
    boolean isQuietAt(long millis) {
        long now = millis / PERIOD_MILLIS;
        if (now != period) {
            previous = now == period + 1 ? current : 0;
            current = 0;
            period = now;
        }
        current++;
        return Math.max(current, previous) <= MOST_WHEN_QUIET;
    }
}

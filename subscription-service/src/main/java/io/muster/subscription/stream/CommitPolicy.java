package io.muster.subscription.stream;

/**
 * Tells a quiet service from a busy one. A commit costs a write to each subscriber's topic and holds up every task of
 * its thread, so only a quiet service makes one for each change. A busy one leaves it to the commit interval.
 */
final class CommitPolicy {
    private static final int MOST_WHEN_QUIET = 5;
    private static final long PERIOD_MILLIS = 1000;

    /** Slow commits let few changes through, which must not pass for quiet. */
    private static final long LONGEST_WAIT_MILLIS = 200;

    private long period;
    private int current;
    private int previous;

    /** Counts one change. True if it did not wait, and this second and the last have each had few. */
    synchronized boolean isQuiet(long publishedMillis, long nowMillis) {
        long now = nowMillis / PERIOD_MILLIS;
        if (now != period) {
            previous = now == period + 1 ? current : 0;
            current = 0;
            period = now;
        }
        current++;
        return nowMillis - publishedMillis <= LONGEST_WAIT_MILLIS && Math.max(current, previous) <= MOST_WHEN_QUIET;
    }
}

package io.muster.agent.broker;

import java.time.Duration;
import java.util.Random;

/** Waits that double up to a ceiling. Each is cut at random by up to half, so that a fleet does not return at once. */
final class Backoff {
    private final long firstMillis;
    private final long longestMillis;
    private final Random random;
    private long nextMillis;

    Backoff(Duration first, Duration longest, Random random) {
        this.firstMillis = first.toMillis();
        this.longestMillis = longest.toMillis();
        this.random = random;
        this.nextMillis = firstMillis;
    }

    Duration next() {
        long full = nextMillis;
        nextMillis = Math.min(2 * full, longestMillis);
        return Duration.ofMillis(full - (long) (random.nextDouble() * full / 2));
    }

    void reset() {
        nextMillis = firstMillis;
    }
}

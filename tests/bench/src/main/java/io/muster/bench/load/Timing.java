package io.muster.bench.load;

import java.time.Duration;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The outcome of a run. Only right answers are in the histogram. */
public record Timing(
        Histogram micros,
        Duration elapsed,
        long failed,
        @Nullable Throwable firstFailure) {

    public long count() {
        return micros.getTotalCount();
    }

    public double perSecond() {
        return count() * 1e9 / elapsed.toNanos();
    }

    public double millis(double percentile) {
        return micros.getValueAtPercentile(percentile) / 1000.0;
    }

    /** A figure counts only if every request got its right answer. */
    public Timing checked() {
        if (failed > 0) {
            throw new IllegalStateException(
                    failed + " of " + (failed + count()) + " requests failed, the first with " + firstFailure,
                    firstFailure);
        }
        return this;
    }
}

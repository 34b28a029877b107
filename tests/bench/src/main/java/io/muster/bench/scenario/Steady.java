package io.muster.bench.scenario;

import io.muster.bench.load.Load;
import io.muster.bench.load.Timing;
import io.muster.bench.site.Backlog;
import io.muster.bench.site.Site;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A run at a fixed rate, with the lag sampled all through it.
 *
 * @param earlyLag the mean of the run's first half, in records
 */
record Steady(double rate, Run run, double earlyLag, double lateLag) {
    /** It lasts this many timed runs, so that a slow growth shows. */
    private static final int RUNS = 6;

    private static final int SAMPLE_MILLIS = 700;
    /** Offsets are committed twice a second, so a sample is up to that much behind with no lag at all. */
    private static final double SLACK_SECONDS = 0.5;

    /** A run flat out ends with a drain and understates what holds, but not by more than this. */
    private static final double WITHIN_REACH = 0.8;

    /** Empty when the run flat out shows that the schedule would only measure the gateway's refusals. */
    static Optional<Steady> tryAt(double rate, Run flatOut, Plan plan, Site site, Backlog backlog, Load.Work work)
            throws Exception {
        return flatOut.storedPerSecond() < WITHIN_REACH * rate
                        || flatOut.timing().perSecond() < 0.9 * rate
                ? Optional.empty()
                : Optional.of(at(rate, plan.run().multipliedBy(RUNS), site, backlog, work));
    }

    private static Steady at(double rate, Duration time, Site site, Backlog backlog, Load.Work work) throws Exception {
        List<Long> lags = new ArrayList<>();
        Run run = Run.drained(site, backlog, () -> {
            CompletableFuture<Timing> load = Load.blocking(() -> Load.paced(rate, time, work));
            while (!load.isDone()) {
                lags.add(backlog.records());
                Thread.sleep(SAMPLE_MILLIS);
            }
            return load.get();
        });
        int half = lags.size() / 2;
        return new Steady(rate, run, mean(lags.subList(0, half)), mean(lags.subList(half, lags.size())));
    }

    /** The answers kept pace, and the lag did not grow. */
    boolean holds() {
        return run.timing().millis(99) < 1000 && lateLag - earlyLag < rate * SLACK_SECONDS;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s; lag %,.0f records in the first half, %,.0f in the second, none %.1f s after",
                run,
                earlyLag,
                lateLag,
                run.drain().toMillis() / 1e3);
    }

    private static double mean(List<Long> samples) {
        return samples.stream().mapToLong(Long::longValue).average().orElse(0);
    }
}

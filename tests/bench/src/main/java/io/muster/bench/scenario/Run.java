package io.muster.bench.scenario;

import io.muster.bench.load.Timing;
import io.muster.bench.site.Backlog;
import io.muster.bench.site.Site;
import io.muster.bench.site.Usage;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;

/**
 * A timed run in which every answer was right, and what it cost.
 *
 * @param drain from the last answer until the store and the subscribers had everything
 * @param cpu the servers', the drain included
 */
record Run(Timing timing, Duration drain, Duration cpu, Duration clientCpu, long mebibytes) {
    static Run of(List<ProcessHandle> servers, Callable<Timing> load) throws Exception {
        return of(servers, load, () -> Duration.ZERO);
    }

    static Run drained(Site site, Backlog backlog, Callable<Timing> load) throws Exception {
        return of(site.processes(), load, backlog::drain);
    }

    private static Run of(List<ProcessHandle> servers, Callable<Timing> load, Callable<Duration> drain)
            throws Exception {
        Duration before = Usage.cpu(servers);
        Duration ownBefore = ownCpu();
        Timing timing = load.call().checked();
        Duration own = ownCpu().minus(ownBefore);
        Duration drained = drain.call();
        return new Run(timing, drained, Usage.cpu(servers).minus(before), own, Usage.mebibytes(servers));
    }

    /** The rate with the drain counted in, which is one that leaves no lag. */
    double storedPerSecond() {
        return timing.count() * 1e9 / timing.elapsed().plus(drain).toNanos();
    }

    double cpuMicros() {
        return cpu.toNanos() / 1e3 / timing.count();
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%,.0f/s, p50 %.1f ms, p99 %.1f ms, CPU %,.0f us each (client %,.0f), %,d MiB",
                timing.perSecond(),
                timing.millis(50),
                timing.millis(99),
                cpuMicros(),
                clientCpu.toNanos() / 1e3 / timing.count(),
                mebibytes);
    }

    private static Duration ownCpu() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }
}

package io.muster.agent.health;

import io.muster.agent.broker.Outgoing;
import io.muster.agent.broker.PostureCollector;
import io.muster.agent.host.FileWatcher;
import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.pbtnc.PaType;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sends the machine's health entry with each assessment and whenever it changes, and acts on the answer. */
final class HealthCollector implements PostureCollector {
    private final Examiner examiner;
    private final InstantSource clock;
    private final Duration interval;
    private final Consumer<String> say;
    private final ExecutorService remediation = Executors.newSingleThreadExecutor(task -> daemon(task, "remediation"));
    private final Remediator remediator;
    private final Semaphore lookAgain = new Semaphore(0);
    private volatile HealthState current;
    private HealthState reported;
    private HealthResponse response = HealthResponse.NONE;
    private int statements;
    private @Nullable Thread monitor;
    private @Nullable FileWatcher watcher;

    /** Examines the machine before it returns, so that the server never waits for that. */
    HealthCollector(
            Examiner examiner,
            Map<Remedy, String> commands,
            InstantSource clock,
            Duration interval,
            Consumer<String> say) {
        this.examiner = examiner;
        this.clock = clock;
        this.interval = interval;
        this.say = say;
        remediator = new Remediator(commands, remediation, say);
        reported = examiner.examine(clock.instant());
        current = reported;
    }

    @Override
    public PaType type() {
        return PaType.WSH;
    }

    @Override
    public List<Outgoing> begin() {
        reported = current;
        response = HealthResponse.NONE;
        return List.of(Outgoing.toAny(
                reported.statement(++statements, clock.instant()).encode().bytes()));
    }

    @Override
    public List<Outgoing> receive(int validatorId, Bytes body) {
        try {
            response = HealthResponse.decode(body);
        } catch (MalformedException e) {
            response = HealthResponse.NONE;
            say.accept("The server's answer about health is malformed: " + e.getMessage());
        }
        if (response.remediationRequired()) {
            response.answers().forEach(answer -> remediator.remediate(answer, clock.instant(), lookAgain::release));
        }
        return List.of();
    }

    @Override
    public void watch(Runnable wake) throws IOException {
        watcher = new FileWatcher(examiner.root(), examiner::telltales, lookAgain::release);
        monitor = daemon(() -> monitor(wake), "health-monitor");
        monitor.start();
    }

    @Override
    public List<Outgoing> changes() {
        return current.equals(reported) ? List.of() : begin();
    }

    @Override
    public List<String> summary() {
        List<String> lines = new ArrayList<>(response.inWords(reported));
        lines.addAll(reported.doubts());
        return lines;
    }

    /** Lets a remediation finish, since half an upgrade is worse than none. */
    @Override
    public void close() throws IOException {
        if (monitor != null) {
            monitor.interrupt();
        }
        if (watcher != null) {
            watcher.close();
        }
        remediation.shutdown();
        try {
            remediation.awaitTermination(1, TimeUnit.DAYS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void monitor(Runnable wake) {
        try {
            while (true) {
                // A permit only cuts the wait short.
                if (lookAgain.tryAcquire(interval.toMillis(), TimeUnit.MILLISECONDS)) {
                    lookAgain.drainPermits();
                }
                HealthState found = examiner.examine(clock.instant());
                if (!found.equals(current)) {
                    current = found;
                    wake.run();
                }
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private static Thread daemon(Runnable task, String name) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }
}

package io.muster.store.support.schedule;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** The outbox's thread. Delete this with its last use: recurring work belongs in {@link Jobs}. */
@Singleton
public final class Chores {
    private static final Logger LOG = Logger.getLogger(Chores.class);

    private final List<ScheduledExecutorService> threads = new CopyOnWriteArrayList<>();

    /**
     * Runs the chore now, and again whenever the pause has passed since it ended, even if it failed.
     *
     * @return the chore's thread, for work that must not overlap with it
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The chore logs its own failures.
    public Executor every(String name, Duration pause, Runnable chore) {
        ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(work -> {
            Thread daemon = new Thread(work, "muster-" + name);
            daemon.setDaemon(true);
            return daemon;
        });
        threads.add(thread);
        thread.scheduleWithFixedDelay(() -> run(name, chore), 0, pause.toMillis(), TimeUnit.MILLISECONDS);
        return thread;
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        threads.forEach(ScheduledExecutorService::shutdown);
        long deadline = System.nanoTime() + Duration.ofSeconds(2).toNanos();
        for (ScheduledExecutorService thread : threads) {
            if (!thread.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                thread.shutdownNow();
            }
        }
    }

    private static void run(String name, Runnable chore) {
        try {
            chore.run();
        } catch (UnavailableException e) {
            LOG.warnf("Chore postponed: chore=%s cause=%s", name, e.getMessage());
        } catch (RuntimeException e) {
            LOG.errorf(e, "Chore failed: chore=%s", name);
        }
    }
}

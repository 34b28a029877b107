package io.muster.gateway.pttls;

import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.internal.ConnectionState;
import io.muster.schemas.internal.Presence;
import io.muster.schemas.internal.ServiceTopics;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Tells the store which endpoints are connected to this replica, and that the replica is alive. */
final class PresenceReporter {
    private static final Logger LOG = Logger.getLogger(PresenceReporter.class);
    private static final Duration TICK = Duration.ofMillis(500);
    private static final Duration HEARTBEAT = Duration.ofSeconds(2);
    private static final Duration WHOLE_INTERVAL = Duration.ofSeconds(30);
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(1);

    private final String gateway = UUID.randomUUID().toString();
    private final PresenceTracker tracker;
    private final Publisher publisher;
    private final ScheduledExecutorService scheduler = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "pt-tls-presence");
        thread.setDaemon(true);
        return thread;
    });

    private long heartbeatDue = System.nanoTime();
    private long wholeDue = heartbeatDue;

    PresenceReporter(PresenceTracker tracker, Publisher publisher) {
        this.tracker = tracker;
        this.publisher = publisher;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures.
    void start() {
        scheduler.scheduleWithFixedDelay(this::report, 0, TICK.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Reports the last changes, and blocks for a moment until the broker has them. */
    void stop() throws InterruptedException {
        scheduler.execute(this::report);
        scheduler.shutdown();
        if (!scheduler.awaitTermination(STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
            scheduler.shutdownNow();
        }
    }

    private void report() {
        long now = System.nanoTime();
        boolean whole = now - wholeDue >= 0;
        Map<String, ConnectionState> endpoints = tracker.take(whole);
        if (endpoints.isEmpty() && !whole && now - heartbeatDue < 0) {
            return;
        }
        try {
            Publisher.await(publisher.send(ServiceTopics.PRESENCE, gateway, new Presence(gateway, whole, endpoints)));
            heartbeatDue = now + HEARTBEAT.toNanos();
            wholeDue = whole ? now + WHOLE_INTERVAL.toNanos() : wholeDue;
        } catch (RuntimeException e) {
            LOG.warnf("The connected endpoints will be reported later: cause=%s", e.getMessage());
            wholeDue = now;
        }
    }
}

package io.muster.gateway.relay;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.Route;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jboss.logging.Logger;

/** Matches replies to requests, and bounds how long and for how many it waits. */
@SuppressWarnings("FutureReturnValueIgnored") // Callbacks complete the outcome.
final class Relay implements Validators, AutoCloseable {
    /** Publishes durably. It may block. */
    interface Sender {
        <T extends SpecificRecord> CompletableFuture<Void> send(Topic<T> topic, String key, T value);
    }

    private static final Logger LOG = Logger.getLogger(Relay.class);
    private static final int MIB = 1 << 20;
    private static final int BULKY = MIB / 2;

    /** With more requests under way, each waits longer than a pause anyway, and larger batches cost everyone less. */
    private static final int BUSY = 16;

    private static final long PAUSE_NANOS_EACH = 100_000;
    private static final long LONGEST_PAUSE_NANOS = 10_000_000;

    private final Route route;
    private final Sender sender;
    private final RelaySettings settings;
    private final MeterRegistry metrics;
    private final Map<String, CompletableFuture<RelayResult>> awaited = new ConcurrentHashMap<>();
    private final Map<Series, Timer> timers = new ConcurrentHashMap<>();
    private final AtomicInteger pending = new AtomicInteger();
    private final AtomicBoolean pausing = new AtomicBoolean();
    private final AtomicLong serial = new AtomicLong();
    // Compressing a large request takes seconds, which the small ones must not wait for.
    private final ExecutorService smallSender = singleThread("relay-small");
    private final ExecutorService bulkySender = singleThread("relay-bulky");

    Relay(Route route, Sender sender, RelaySettings settings, MeterRegistry metrics) {
        this.route = route;
        this.sender = sender;
        this.settings = settings;
        this.metrics = metrics;
        Gauge.builder("muster.relay.pending", pending, AtomicInteger::get).register(metrics);
    }

    @Override
    public <T extends SpecificRecord> CompletableFuture<RelayResult> ask(
            Topic<T> topic, String endpoint, long size, Function<RequestHeader, T> request) {
        long started = System.nanoTime();
        RequestHeader header =
                new RequestHeader(route.getGateway() + "-" + serial.incrementAndGet(), route, Instant.now());
        T value = request.apply(header);
        if (pending.incrementAndGet() > settings.maxPending()) {
            pending.decrementAndGet();
            count(topic, RelayResult.Unanswered.OVERLOADED, started);
            return CompletableFuture.completedFuture(RelayResult.Unanswered.OVERLOADED);
        }
        Duration deadline = settings.deadline().plus(settings.deadlinePerMib().multipliedBy(size / MIB));
        CompletableFuture<RelayResult> outcome = new CompletableFuture<RelayResult>()
                .completeOnTimeout(RelayResult.Unanswered.DEADLINE, deadline.toNanos(), TimeUnit.NANOSECONDS);
        awaited.put(header.id(), outcome);
        // A request keeps its place until the producer is done with it too, so a dead broker cannot fill the heap.
        CompletableFuture.allOf(outcome, publish(topic, endpoint, value, size, outcome))
                .whenComplete((done, failure) -> pending.decrementAndGet());
        return outcome.thenApply(ended -> {
            awaited.remove(header.id());
            count(topic, ended, started);
            return ended;
        });
    }

    @Override
    public boolean saturated() {
        return pending.get() >= settings.maxPending() * 0.8;
    }

    /** Takes a reply from this replica's partition. One that is late, repeated or another replica's is dropped. */
    void deliver(Reply reply) {
        CompletableFuture<RelayResult> outcome = awaited.get(reply.getRequestId());
        if (outcome != null) {
            outcome.complete(new RelayResult.Answered(reply));
        }
    }

    @Override
    public void close() {
        smallSender.shutdown();
        bulkySender.shutdown();
    }

    private <T extends SpecificRecord> CompletableFuture<Void> publish(
            Topic<T> topic, String endpoint, T value, long size, CompletableFuture<RelayResult> outcome) {
        CompletableFuture<Void> sent;
        try {
            gatherWhenBusy();
            // One that expired in the queue is not sent: the endpoint has had its answer.
            sent = CompletableFuture.supplyAsync(
                            () -> outcome.isDone()
                                    ? CompletableFuture.<Void>completedFuture(null)
                                    : sender.send(topic, endpoint, value),
                            size < BULKY ? smallSender : bulkySender)
                    .thenCompose(Function.identity());
        } catch (RejectedExecutionException stopping) {
            sent = CompletableFuture.failedFuture(stopping);
        }
        return sent.whenComplete((done, failure) -> {
            if (failure != null && outcome.complete(RelayResult.Unanswered.BROKER)) {
                LOG.warnf("A request was not published: topic=%s cause=%s", topic, failure.getMessage());
            }
        });
    }

    static long pauseNanos(int pending) {
        return pending <= BUSY ? 0 : Math.min(LONGEST_PAUSE_NANOS, pending * PAUSE_NANOS_EACH);
    }

    private void gatherWhenBusy() {
        long pause = pauseNanos(pending.get());
        if (pause > 0 && pausing.compareAndSet(false, true)) {
            smallSender.execute(() -> {
                LockSupport.parkNanos(pause);
                pausing.set(false);
            });
        }
    }

    private void count(Topic<?> topic, RelayResult outcome, long started) {
        String label = outcome instanceof RelayResult.Unanswered cause ? cause.name() : "ANSWERED";
        timers.computeIfAbsent(new Series(topic.name(), label), this::timer)
                .record(System.nanoTime() - started, TimeUnit.NANOSECONDS);
    }

    private Timer timer(Series series) {
        return Timer.builder("muster.relay.requests")
                .tags("topic", series.topic(), "outcome", series.outcome().toLowerCase(Locale.ROOT))
                .serviceLevelObjectives(
                        Duration.ofMillis(10), Duration.ofMillis(50), Duration.ofMillis(250), Duration.ofSeconds(1))
                .register(metrics);
    }

    private static ExecutorService singleThread(String name) {
        return Executors.newSingleThreadExecutor(task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    private record Series(String topic, String outcome) {}
}

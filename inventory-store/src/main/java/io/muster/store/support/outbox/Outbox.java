package io.muster.store.support.outbox;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.schemas.Topic;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Publishes what a transaction added, if and only if it commits: at least once, and in order. To order the records of
 * one key, lock that key's row before adding.
 */
@Startup
@Singleton
public final class Outbox {
    /** What a broker with the default limit takes. A larger record would block all those behind it. */
    private static final int MAX_VALUE_BYTES = 1_040_000;

    private static final int BATCH = 1000;
    private static final Duration FLUSH_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration LOCK_RETRY_DELAY = Duration.ofMillis(10);
    private static final Logger LOG = Logger.getLogger(Outbox.class);

    private final Database database;
    private final Publisher publisher;
    private final AtomicLong unacknowledged = new AtomicLong();
    private final Executor workers;

    Outbox(Database database, Publisher publisher, ExecutorService workers, MeterRegistry metrics) {
        this.database = database;
        this.publisher = publisher;
        this.workers = workers;
        metrics.gauge("muster.store.outbox.unacknowledged", unacknowledged);
    }

    /** A null value removes the key from a compacted topic. */
    public <T extends SpecificRecord> void add(Sql sql, Topic<T> topic, String key, @Nullable T value) {
        byte[] encoded = value == null ? null : topic.codec().encode(value);
        if (encoded != null && encoded.length > MAX_VALUE_BYTES) {
            throw new Problem(
                    413, "This takes " + encoded.length + " bytes; " + topic + " holds " + MAX_VALUE_BYTES + ".");
        }
        sql.statement("INSERT INTO outbox (topic, key, value) VALUES (:topic, :key, :value)")
                .bind("topic", topic.name())
                .bind("key", key)
                .bind("value", encoded)
                .update();
    }

    /** Blocks until the broker has all that was committed before this call, or answers 503. Not in a transaction. */
    public void flush() {
        if (!tryFlush()) {
            throw new Problem(
                    503, "The change is stored, but the broker is unavailable. It takes effect when that is back.");
        }
    }

    /** Like {@link #flush}, but returns false if the records are still to be published. */
    public boolean tryFlush() {
        // On another thread, because a send to a broker that is down takes minutes to fail.
        CompletableFuture<Boolean> flushed = new CompletableFuture<>();
        return flushed.completeAsync(() -> publishCommitted(flushed::isDone), workers)
                .completeOnTimeout(false, FLUSH_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .exceptionally(failure -> false)
                .join();
    }

    /** For what was added without a flush, or left by one that failed. The scheduler starts before the channels do. */
    @Scheduled(
            identity = "outbox",
            every = "1s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void publishPending() {
        try {
            int sent;
            do {
                sent = database.write(this::publishBatch);
            } while (sent == BATCH);
        } catch (UnavailableException e) {
            LOG.warnf("The outbox will be published later: cause=%s", e.getMessage());
        }
    }

    /** Returns true once every record that is committed now has been published, by this replica or another. */
    private boolean publishCommitted(BooleanSupplier timedOut) {
        long last = database.write(sql ->
                sql.statement("SELECT coalesce(max(seq), -1) FROM outbox").count());
        while (last >= 0 && database.write(sql -> hasRowsUpTo(sql, last))) {
            if (timedOut.getAsBoolean()) {
                return false;
            }
            if (database.write(this::publishBatch) == 0) {
                LockSupport.parkNanos(LOCK_RETRY_DELAY.toNanos());
            }
        }
        return true;
    }

    private static boolean hasRowsUpTo(Sql sql, long seq) {
        return sql.statement("SELECT 1 FROM outbox WHERE seq <= :seq LIMIT 1")
                .bind("seq", seq)
                .exists();
    }

    /**
     * Publishes nothing while another transaction is publishing. It must not wait for that one's lock: a session that
     * keeps others waiting is ended, and its late records could then overtake newer ones.
     */
    private int publishBatch(Sql sql) {
        if (!hasRowsUpTo(sql, Long.MAX_VALUE) || !sql.tryLock("outbox")) {
            return 0;
        }
        LongStream.Builder numbers = LongStream.builder();
        List<CompletableFuture<Void>> sends = new ArrayList<>();
        sql.statement("SELECT * FROM outbox ORDER BY seq LIMIT :batch")
                .bind("batch", BATCH)
                .each(row -> {
                    numbers.add(row.number("seq"));
                    sends.add(publisher.sendEncoded(row.text("topic"), row.text("key"), row.bytesOrNull("value")));
                });
        unacknowledged.set(sends.size());
        // The lock outlasts every send, or a late one could overtake what another replica publishes next.
        Publisher.await(CompletableFuture.allOf(sends.toArray(CompletableFuture<?>[]::new)));
        sql.statement("DELETE FROM outbox WHERE seq = ANY (:sent)")
                .bind("sent", numbers.build().toArray())
                .update();
        unacknowledged.set(0);
        return sends.size();
    }
}

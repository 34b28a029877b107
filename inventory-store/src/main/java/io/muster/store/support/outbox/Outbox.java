package io.muster.store.support.outbox;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.Topic;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.schedule.Chores;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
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
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Database database;
    private final Publisher publisher;
    private final AtomicLong unacknowledged = new AtomicLong();
    private final Executor sender;

    Outbox(Database database, Publisher publisher, Chores chores, MeterRegistry metrics) {
        this.database = database;
        this.publisher = publisher;
        metrics.gauge("muster.store.outbox.unacknowledged", unacknowledged);
        sender = chores.every("outbox", Duration.ofSeconds(1), this::drain);
    }

    /** A null value removes the key from a compacted topic. */
    public <T extends SpecificRecord> void add(Sql sql, Topic<T> topic, String key, @Nullable T value) {
        byte[] encoded = value == null ? null : topic.codec().encode(value);
        if (encoded != null && encoded.length > MAX_VALUE_BYTES) {
            throw new Problem(
                    413, "This takes " + encoded.length + " bytes; " + topic + " holds " + MAX_VALUE_BYTES + ".");
        }
        sql.update("INSERT INTO outbox (topic, key, value) VALUES (?, ?, ?)", topic.name(), key, encoded);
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
        try {
            CompletableFuture.runAsync(this::drain, sender)
                    .orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
            return true;
        } catch (CompletionException e) {
            return false;
        }
    }

    private void drain() {
        int sent;
        do {
            sent = database.write(this::publishBatch);
        } while (sent == BATCH);
    }

    private int publishBatch(Sql sql) {
        sql.lock("outbox");
        LongStream.Builder numbers = LongStream.builder();
        List<CompletableFuture<Void>> sends = new ArrayList<>();
        sql.each(
                "SELECT * FROM outbox ORDER BY seq LIMIT ?",
                row -> {
                    // Once the broker has failed one, each further send would only block for its own timeout.
                    if (sends.isEmpty() || !sends.get(sends.size() - 1).isCompletedExceptionally()) {
                        numbers.add(row.number("seq"));
                        sends.add(publisher.sendEncoded(row.text("topic"), row.text("key"), row.bytesOrNull("value")));
                    }
                },
                BATCH);
        unacknowledged.set(sends.size());
        if (!sends.isEmpty()) {
            // The lock outlasts every send, or a late one could overtake what another replica publishes next.
            Publisher.await(CompletableFuture.allOf(sends.toArray(CompletableFuture<?>[]::new)));
            sql.update("DELETE FROM outbox WHERE seq = ANY (?)", numbers.build().toArray());
            unacknowledged.set(0);
        }
        return sends.size();
    }
}

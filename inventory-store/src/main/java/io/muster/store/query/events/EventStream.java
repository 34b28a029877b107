package io.muster.store.query.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.core.internal.subscription.CloudEvents;
import io.muster.schemas.ChangeEvent;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One client's stream. Nothing more is read until the last batch is written, so a slow client costs no memory. */
final class EventStream {
    /** Keeps proxies from closing a quiet stream, and a filtered client's ID from falling behind retention. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(15);

    private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(60);

    private final ChangeReader reader;
    private final SseEventSink sink;
    private final Sse sse;
    private final Position position;
    private CompletableFuture<?> written = CompletableFuture.completedFuture(null);
    private long lastSent;

    /** Finds where to start, and sends the first events. */
    EventStream(ChangeReader reader, SseEventSink sink, Sse sse, @Nullable Position resume, int tail) {
        this.reader = reader;
        this.sink = sink;
        this.sse = sse;
        Position first = reader.first();
        Position end = reader.end();
        position = resume == null ? end : resume.within(first, end);
        List<ChangeEvent> latest = resume == null && tail > 0 ? reader.latest(tail, first, end) : List.of();
        reader.seek(position);
        if (resume != null && !resume.isWithin(first, end)) {
            signal("gap");
        }
        signal("ready");
        latest.forEach(event -> send(event, position));
    }

    /** Blocks until the client leaves or stalls, the broker fails, or the stream is no longer wanted. */
    void run(BooleanSupplier wanted) {
        while (wanted.getAsBoolean() && !sink.isClosed()) {
            reader.poll(position, this::send);
            if (System.nanoTime() - lastSent > HEARTBEAT.toNanos()) {
                signal("position");
            }
            written.orTimeout(WRITE_TIMEOUT.toSeconds(), TimeUnit.SECONDS).join();
        }
    }

    private void send(ChangeEvent event, Position after) {
        write(sse.newEventBuilder().id(after.toString()).data(new String(CloudEvents.encode(event), UTF_8)));
    }

    /** A browser dispatches no event that lacks data. */
    private void signal(String name) {
        write(sse.newEventBuilder().name(name).id(position.toString()).data("{}"));
    }

    private void write(OutboundSseEvent.Builder event) {
        written = sink.send(event.build()).toCompletableFuture();
        lastSent = System.nanoTime();
    }
}

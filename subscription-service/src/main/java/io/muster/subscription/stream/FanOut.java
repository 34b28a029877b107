package io.muster.subscription.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.core.internal.subscription.CloudEvents;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.Codec;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.EventFormat;
import io.muster.schemas.internal.QueuePosition;
import io.muster.schemas.internal.QueuedEvents;
import io.muster.subscription.state.TypedStore;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Copies events to the topics that want them, in order.
 *
 * <p>One report can mean 100,000 events for each of 1,000 subscribers. A transaction that large would time out, be done
 * again, and time out for ever. So a task writes only so many records in one turn of its thread, and the rest wait in
 * a queue in its store.
 */
final class FanOut {
    static final int RECORDS_PER_TURN = 10_000;

    private static final int EVENTS_PER_ENTRY = 200;
    private static final Codec<ChangeEvent> EVENTS = Topics.CHANGES.codec();
    private static final byte[] CONTENT_TYPE = CloudEvents.CONTENT_TYPE.getBytes(UTF_8);

    private final ProcessorContext<String, Outgoing> context;
    private final Subscribers subscribers;
    private final TypedStore<QueuedEvents> queue;
    private final TypedStore<QueuePosition> position;
    private long head;
    private long tail;
    private int sent;
    private long turn;
    private int spent;

    FanOut(ProcessorContext<String, Outgoing> context, KeyValueStore<Bytes, byte[]> store, Subscribers subscribers) {
        this.context = context;
        this.subscribers = subscribers;
        queue = new TypedStore<>(store, TypedStore.Kind.QUEUE, QueuedEvents.class);
        position = new TypedStore<>(store, TypedStore.Kind.QUEUE_POSITION, QueuePosition.class);
        QueuePosition saved = position.get("").orElseGet(() -> new QueuePosition(0L, 0L, 0));
        head = saved.getHead();
        tail = saved.getTail();
        sent = saved.getSent();
    }

    /** Sends one endpoint's events to the changes topic, unless they are initial, and to those whose filters pass. */
    void send(List<ChangeEvent> events, List<Subscriber> audience) {
        int next = 0;
        while (next < events.size() && isIdle() && hasTime()) {
            write(events.get(next++), audience);
        }
        if (next < events.size()) {
            List<String> ids = audience.stream().map(Subscriber::id).toList();
            for (; next < events.size(); next += EVENTS_PER_ENTRY) {
                int end = Math.min(events.size(), next + EVENTS_PER_ENTRY);
                List<ByteBuffer> encoded = events.subList(next, end).stream()
                        .map(event -> ByteBuffer.wrap(EVENTS.encode(event)))
                        .toList();
                queue.put("", tail++, new QueuedEvents(encoded, ids));
            }
            savePosition();
        }
    }

    /** Sends as much of the queue as this turn allows. */
    void drain() {
        while (!isIdle() && hasTime()) {
            QueuedEvents entry = queue.get("", head).orElseThrow();
            List<Subscriber> audience = entry.getAudience().stream()
                    .flatMap(id -> subscribers.find(id).stream())
                    .toList();
            while (sent < entry.getEvents().size() && hasTime()) {
                ByteBuffer encoded = entry.getEvents().get(sent++);
                byte[] bytes = new byte[encoded.remaining()];
                encoded.get(bytes);
                write(EVENTS.decode(bytes), audience);
            }
            if (sent == entry.getEvents().size()) {
                queue.delete("", head++);
                sent = 0;
            }
            savePosition();
        }
    }

    boolean isIdle() {
        return head == tail;
    }

    /** Streams reads its clock once for each turn, and can commit only between turns. */
    boolean hasTime() {
        if (turn != context.currentSystemTimeMs()) {
            turn = context.currentSystemTimeMs();
            spent = 0;
        }
        return spent < RECORDS_PER_TURN;
    }

    /** Counts other work against this turn. */
    void spend(int records) {
        spent += records;
    }

    private void write(ChangeEvent event, List<Subscriber> audience) {
        // The broker refuses a timestamp that is negative or far ahead.
        long time = Math.max(0, Math.min(event.getTime().toEpochMilli(), context.currentSystemTimeMs()));
        byte[] avro = EVENTS.encode(event);
        byte[] json = null;
        if (!event.getInitial()) {
            context.forward(new Record<>(event.getEndpoint(), new Outgoing(Topics.CHANGES.name(), avro), time));
        }
        spent++;
        for (Subscriber subscriber : audience) {
            if (!subscriber.filter().matchesChange(event)) {
                continue;
            }
            RecordHeaders headers = new RecordHeaders();
            byte[] value = avro;
            if (subscriber.subscription().getFormat() == EventFormat.JSON) {
                json = json == null ? CloudEvents.encode(event) : json;
                value = json;
                headers.add("content-type", CONTENT_TYPE)
                        .add(CloudEvents.ID_HEADER, event.getId().getBytes(UTF_8));
            }
            Outgoing copy = new Outgoing(subscriber.subscription().getTopic(), value);
            context.forward(new Record<>(event.getEndpoint(), copy, time, headers));
            spent += 1 + value.length / 1024;
        }
    }

    private void savePosition() {
        position.put("", new QueuePosition(head, tail, sent));
    }
}

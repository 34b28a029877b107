package io.muster.runtime.internal.kafka;

import io.muster.schemas.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/** Reads partitions outside any group, as every replica of a service must for tables and broadcasts. */
final class FollowLoop<T extends SpecificRecord> extends PollLoop implements Follower {
    private static final long CATCH_UP_SECONDS = 120;

    private final Topic<T> topic;
    private final Consumers.ChangeListener<T> listener;
    private final DeadLetters deadLetters;
    private final Admin admin;
    private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
    private final Map<TopicPartition, Reassembly> reassemblies = new HashMap<>();
    private final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();

    /** Takes a consumer that is assigned and positioned. */
    FollowLoop(
            String name,
            Consumer<String, byte[]> consumer,
            Topic<T> topic,
            Consumers.ChangeListener<T> listener,
            DeadLetters deadLetters,
            Admin admin) {
        super(name, consumer);
        this.topic = topic;
        this.listener = listener;
        this.deadLetters = deadLetters;
        this.admin = admin;
        consumer.assignment().forEach(partition -> positions.put(partition, consumer.position(partition)));
    }

    @Override
    public CompletableFuture<Void> catchUp() {
        Map<TopicPartition, OffsetSpec> latest =
                positions.keySet().stream().collect(Collectors.toMap(key -> key, key -> OffsetSpec.latest()));
        // Futures that descend from Kafka's refuse to be completed by their caller, even on a timeout.
        return CompletableFuture.completedFuture(latest)
                .thenCompose(partitions -> admin.listOffsets(partitions).all().toCompletionStage())
                .thenCompose(ends -> {
                    Waiter waiter = new Waiter(
                            ends.entrySet().stream()
                                    .collect(Collectors.toMap(
                                            Map.Entry::getKey,
                                            end -> end.getValue().offset())),
                            new CompletableFuture<Void>().orTimeout(CATCH_UP_SECONDS, TimeUnit.SECONDS));
                    waiters.add(waiter);
                    releaseWaiters();
                    return waiter.done();
                });
    }

    @Override
    void process(ConsumerRecords<String, byte[]> records) {
        for (TopicPartition partition : records.partitions()) {
            List<ConsumerRecord<String, byte[]>> run = records.records(partition);
            Reassembly reassembly = reassemblies.computeIfAbsent(partition, unused -> new Reassembly(0));
            for (ConsumerRecord<String, byte[]> record : run) {
                deliver(record, reassembly);
                positions.put(partition, record.offset() + 1);
            }
        }
        // The position also passes transaction markers and what compaction removed.
        records.nextOffsets().forEach((partition, next) -> positions.put(partition, next.offset()));
        releaseWaiters();
    }

    @Override
    void rewind() {
        positions.forEach(consumer::seek);
    }

    @Override
    boolean hasStarted() {
        return true;
    }

    private void deliver(ConsumerRecord<String, byte[]> record, Reassembly reassembly) {
        try {
            String key = Objects.requireNonNull(record.key(), "The record has no key");
            if (record.value() == null) {
                listener.changed(key, null);
            } else {
                reassembly
                        .accept(record.offset(), record.timestamp(), record.value())
                        .ifPresent(value -> listener.changed(key, topic.codec().decode(value)));
            }
        } catch (UnavailableException e) {
            throw e;
        } catch (RuntimeException e) {
            deadLetters.add(record, e);
        }
    }

    private void releaseWaiters() {
        for (Waiter waiter : waiters) {
            if (waiter.ends().entrySet().stream()
                    .allMatch(end -> positions.getOrDefault(end.getKey(), 0L) >= end.getValue())) {
                waiter.done().complete(null);
            }
        }
        waiters.removeIf(waiter -> waiter.done().isDone());
    }

    private record Waiter(Map<TopicPartition, Long> ends, CompletableFuture<Void> done) {}
}

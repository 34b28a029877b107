package io.muster.runtime.internal.kafka;

import io.muster.schemas.Topic;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/** Reads all of a compacted topic, outside any group. */
final class CompactedTopicReader<T extends SpecificRecord> extends PollLoop implements Follower {
    private static final long CATCH_UP_SECONDS = 120;

    private final Topic<T> topic;
    private final CompactedTopics.ChangeListener<T> listener;
    private final DeadLetters deadLetters;
    private final Admin admin;
    private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
    private final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();

    CompactedTopicReader(
            Topic<T> topic, CompactedTopics.ChangeListener<T> listener, KafkaClients clients, DeadLetters deadLetters) {
        super("follow-" + topic, clients.consumer(Map.of()));
        this.topic = topic;
        this.listener = listener;
        this.deadLetters = deadLetters;
        admin = clients.admin();
        consumer.assign(IntStream.range(0, clients.partitions(topic))
                .mapToObj(partition -> new TopicPartition(topic.name(), partition))
                .toList());
        consumer.seekToBeginning(consumer.assignment());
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
    void rewind() {
        positions.forEach(consumer::seek);
    }

    @Override
    void process(ConsumerRecords<String, byte[]> records) {
        for (ConsumerRecord<String, byte[]> record : records) {
            deliver(record);
            positions.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
        }
        // The position also passes transaction markers and what compaction removed.
        records.nextOffsets().forEach((partition, next) -> positions.put(partition, next.offset()));
        releaseWaiters();
    }

    /** A value here never comes in parts, since compaction would keep only the last. */
    private void deliver(ConsumerRecord<String, byte[]> record) {
        try {
            listener.changed(
                    Objects.requireNonNull(record.key(), "The record has no key"),
                    record.value() == null ? null : topic.codec().decode(record.value()));
        } catch (RuntimeException e) {
            UnavailableException.of(e).ifPresent(outage -> {
                throw outage;
            });
            deadLetters.add(name(), record, e);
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

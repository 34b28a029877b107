package io.muster.runtime.internal.kafka;

import io.muster.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jboss.logging.Logger;

/** One member of a consumer group. An offset is committed only after its record was handled or set aside. */
final class GroupLoop<T extends SpecificRecord> extends PollLoop implements ConsumerRebalanceListener {
    private static final Logger LOG = Logger.getLogger(GroupLoop.class);
    private static final int BATCH_BYTES = 16 << 20;
    private static final long COMMIT_EVERY_NANOS = Duration.ofMillis(500).toNanos();

    private final Topic<T> topic;
    private final Consumers.BatchHandler<T> handler;
    private final DeadLetters deadLetters;
    private final Tracing tracing;
    private final Map<TopicPartition, Reassembly> reassemblies = new HashMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> handled = new HashMap<>();
    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    private long lastCommit = System.nanoTime();
    private volatile boolean joined;
    private volatile long lag;

    GroupLoop(
            String group,
            Consumer<String, byte[]> consumer,
            Topic<T> topic,
            Consumers.BatchHandler<T> handler,
            DeadLetters deadLetters,
            Tracing tracing) {
        super(group, consumer);
        this.topic = topic;
        this.handler = handler;
        this.deadLetters = deadLetters;
        this.tracing = tracing;
        consumer.subscribe(List.of(topic.name()), this);
    }

    @Override
    void process(ConsumerRecords<String, byte[]> records) {
        // Noted before anything can fail, so that every partition of this poll can be rewound.
        for (TopicPartition partition : records.partitions()) {
            long first = records.records(partition).get(0).offset();
            handled.putIfAbsent(partition, new OffsetAndMetadata(first));
            reassemblies.computeIfAbsent(partition, unused -> new Reassembly(first));
        }
        lag = records.count()
                + handled.keySet().stream()
                        .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                        .sum();
        List<Decoded<T>> batch = new ArrayList<>(records.count());
        long bytes = 0;
        for (Map.Entry<TopicPartition, Reassembly> partition : reassemblies.entrySet()) {
            for (ConsumerRecord<String, byte[]> record : records.records(partition.getKey())) {
                Optional<Decoded<T>> decoded = decode(record, partition.getValue());
                decoded.ifPresent(batch::add);
                bytes += decoded.map(Decoded::size).orElse(0);
                // Parts inflate, so a poll may stand for more large values than fit in memory at once.
                if (bytes > BATCH_BYTES) {
                    handle(batch);
                    batch.clear();
                    bytes = 0;
                }
            }
        }
        handle(batch);
        reassemblies.forEach((partition, parts) -> handled.put(partition, new OffsetAndMetadata(parts.resumeOffset())));
        if (System.nanoTime() - lastCommit > COMMIT_EVERY_NANOS && !handled.equals(committed)) {
            committed = Map.copyOf(handled);
            lastCommit = System.nanoTime();
            consumer.commitAsync(committed, (offsets, failure) -> {
                if (failure != null) {
                    committed = Map.of();
                }
            });
        }
    }

    /** The records of this member's partitions that were not yet handled at its last poll. */
    long lag() {
        return lag;
    }

    @Override
    void rewind() {
        reassemblies.clear();
        handled.forEach(consumer::seek);
    }

    @Override
    boolean hasStarted() {
        return joined;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        joined = true;
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        try {
            consumer.commitSync(Map.copyOf(handled), Duration.ofSeconds(2));
        } catch (KafkaException e) {
            LOG.infof("The next owner will repeat some records: consumer=%s cause=%s", name(), e);
        }
        onPartitionsLost(partitions);
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
        partitions.forEach(handled::remove);
        partitions.forEach(reassemblies::remove);
        handler.partitionsLost();
    }

    private Optional<Decoded<T>> decode(ConsumerRecord<String, byte[]> record, Reassembly reassembly) {
        try {
            if (record.key() == null || record.value() == null) {
                reassembly.skip(record.offset());
                throw new SerializationException("The record has no " + (record.key() == null ? "key" : "value"));
            }
            return reassembly
                    .accept(record.offset(), record.timestamp(), record.value())
                    .map(value -> new Decoded<>(
                            record,
                            value.length,
                            new Message<>(
                                    record.key(), topic.codec().decode(value), record.partition(), record.offset())));
        } catch (RuntimeException e) {
            deadLetters.add(record, e);
            return Optional.empty();
        }
    }

    /** Halves a batch that fails until the record to blame stands alone. */
    private void handle(List<Decoded<T>> batch) {
        if (batch.isEmpty()) {
            return;
        }
        try {
            tracing.processing(
                    name(),
                    batch.stream().map(Decoded::record).toList(),
                    () -> handler.handle(batch.stream().map(Decoded::message).toList()));
        } catch (UnavailableException e) {
            throw e;
        } catch (RuntimeException | StackOverflowError e) {
            if (batch.size() == 1) {
                deadLetters.add(batch.get(0).record(), e);
            } else {
                handle(batch.subList(0, batch.size() / 2));
                handle(batch.subList(batch.size() / 2, batch.size()));
            }
        }
    }

    private record Decoded<T>(ConsumerRecord<String, byte[]> record, int size, Message<T> message) {}
}

package io.muster.runtime.internal.kafka;

import io.muster.schemas.Topic;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private static final int BATCH_RECORDS = 10_000;

    /** Records gather for this many times as long as the last batch took, so an idle consumer answers at once. */
    private static final int GATHERING_FACTOR = 4;

    private static final long COMMIT_EVERY_NANOS = Duration.ofMillis(500).toNanos();

    private final Topic<T> topic;
    private final Consumers.BatchHandler<T> handler;
    private final DeadLetters deadLetters;
    private final Tracing tracing;
    private final Map<TopicPartition, Reassembly> reassemblies = new HashMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> handled = new HashMap<>();
    private final Duration longestGathering;
    private final List<Whole> gathered = new ArrayList<>();
    private long gatheredBytes;
    private long due = System.nanoTime();
    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    private long lastCommit = System.nanoTime();
    private volatile boolean joined;
    private volatile long lag;

    GroupLoop(
            String group,
            Consumer<String, byte[]> consumer,
            Topic<T> topic,
            Consumers.BatchHandler<T> handler,
            Duration longestGathering,
            DeadLetters deadLetters,
            Tracing tracing) {
        super(group, consumer);
        this.topic = topic;
        this.handler = handler;
        this.longestGathering = longestGathering;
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
                + gathered.size()
                + handled.keySet().stream()
                        .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                        .sum();
        for (Map.Entry<TopicPartition, Reassembly> partition : reassemblies.entrySet()) {
            for (ConsumerRecord<String, byte[]> record : records.records(partition.getKey())) {
                gather(record, partition.getValue());
                // Parts inflate, so a poll may stand for more large values than fit in memory at once.
                if (gatheredBytes > BATCH_BYTES) {
                    handleGathered();
                    due = System.nanoTime();
                }
            }
        }
        if (gathered.isEmpty() || gathered.size() >= BATCH_RECORDS || System.nanoTime() - due >= 0) {
            handleGathered();
            reassemblies.forEach(
                    (partition, parts) -> handled.put(partition, new OffsetAndMetadata(parts.resumeOffset())));
        }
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
    Duration patience() {
        return gathered.isEmpty() ? super.patience() : Duration.ofNanos(Math.max(0, due - System.nanoTime()));
    }

    @Override
    void rewind() {
        dropGathered();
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
        partitions.forEach(lost -> gathered.removeIf(each -> each.record().partition() == lost.partition()));
        handler.partitionsLost();
    }

    /** Values wait as bytes, which cost the garbage collector far less than their objects would. */
    private void gather(ConsumerRecord<String, byte[]> record, Reassembly reassembly) {
        try {
            if (record.key() == null || record.value() == null) {
                reassembly.skip(record.offset());
                throw new SerializationException("The record has no " + (record.key() == null ? "key" : "value"));
            }
            reassembly
                    .accept(record.offset(), record.timestamp(), record.value())
                    .ifPresent(value -> {
                        gathered.add(new Whole(record, ByteBuffer.wrap(value)));
                        gatheredBytes += value.length;
                    });
        } catch (RuntimeException e) {
            deadLetters.add(record, e);
        }
    }

    private List<Decoded<T>> decodeGathered() {
        List<Decoded<T>> batch = new ArrayList<>(gathered.size());
        for (Whole whole : gathered) {
            ConsumerRecord<String, byte[]> record = whole.record();
            try {
                T value = topic.codec().decode(whole.value().array());
                batch.add(
                        new Decoded<>(record, new Message<>(record.key(), value, record.partition(), record.offset())));
            } catch (SerializationException e) {
                deadLetters.add(record, e);
            }
        }
        return batch;
    }

    private void handleGathered() {
        if (!gathered.isEmpty()) {
            long began = System.nanoTime();
            handle(decodeGathered());
            long ended = System.nanoTime();
            due = ended + Math.min(longestGathering.toNanos(), GATHERING_FACTOR * (ended - began));
        }
        dropGathered();
    }

    private void dropGathered() {
        gathered.clear();
        gatheredBytes = 0;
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

    /** A value, with the record that completed it. */
    private record Whole(ConsumerRecord<String, byte[]> record, ByteBuffer value) {}

    private record Decoded<T>(ConsumerRecord<String, byte[]> record, Message<T> message) {}
}

package io.muster.store.query.events;

import io.muster.core.internal.subscription.EventFilter;
import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jboss.logging.Logger;

/** Reads the changes for one client, at that client's pace. For one thread at a time. */
final class ChangeReader implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ChangeReader.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration POLL = Duration.ofMillis(250);

    /** How far back on each partition the latest events are looked for. */
    private static final int LOOK_BACK = 300;

    private static final Map<String, Object> CONFIG = Map.of(
            // A client that retention overtakes is cut off, and hears of the gap when it comes back.
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none", ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 256 << 10);

    private final Consumer<String, byte[]> consumer;
    private final List<TopicPartition> partitions;
    private final EventFilter filter;

    ChangeReader(KafkaClients kafka, EventFilter filter) {
        this.filter = filter;
        partitions = IntStream.range(0, kafka.partitions(Topics.CHANGES))
                .mapToObj(partition -> new TopicPartition(Topics.CHANGES.name(), partition))
                .toList();
        consumer = kafka.consumer(CONFIG);
        consumer.assign(partitions);
    }

    Position first() {
        return position(consumer.beginningOffsets(partitions, TIMEOUT));
    }

    Position end() {
        return position(consumer.endOffsets(partitions, TIMEOUT));
    }

    void seek(Position position) {
        partitions.forEach(partition -> consumer.seek(partition, position.offset(partition.partition())));
    }

    /** Waits a moment for events, and moves the position past each before it hands it over. */
    void poll(Position position, BiConsumer<ChangeEvent, Position> action) {
        ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
        for (ConsumerRecord<String, byte[]> record : records) {
            position.move(record.partition(), record.offset() + 1);
            wanted(record).ifPresent(event -> action.accept(event, position));
        }
        records.nextOffsets().forEach((partition, next) -> position.move(partition.partition(), next.offset()));
    }

    /** The last few events before the end, oldest first. Seek after this. */
    List<ChangeEvent> latest(int count, Position first, Position end) {
        partitions.forEach(partition -> consumer.seek(
                partition,
                Math.max(first.offset(partition.partition()), end.offset(partition.partition()) - LOOK_BACK)));
        List<ChangeEvent> events = new ArrayList<>();
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (System.nanoTime() - deadline < 0
                && partitions.stream().anyMatch(one -> consumer.position(one, TIMEOUT) < end.offset(one.partition()))) {
            for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
                if (record.offset() < end.offset(record.partition())) {
                    wanted(record).ifPresent(events::add);
                }
            }
        }
        events.sort(Comparator.comparing(ChangeEvent::getTime));
        return events.subList(Math.max(0, events.size() - count), events.size());
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
    }

    private Optional<ChangeEvent> wanted(ConsumerRecord<String, byte[]> record) {
        try {
            return Optional.ofNullable(record.value())
                    .map(Topics.CHANGES.codec()::decode)
                    .filter(filter::matches);
        } catch (SerializationException e) {
            LOG.warnf(
                    "Skipped a record that is no change event: partition=%d offset=%d",
                    record.partition(), record.offset());
            return Optional.empty();
        }
    }

    private Position position(Map<TopicPartition, Long> offsets) {
        return new Position(partitions.stream()
                .mapToLong(partition -> offsets.getOrDefault(partition, 0L))
                .toArray());
    }
}

package io.muster.bench.load;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** A downstream consumer. It hands each committed record of a topic, from the start, to a listener on its own thread. */
public final class TopicReader implements AutoCloseable {
    private final Thread thread;
    private volatile boolean finishing;

    public TopicReader(String kafka, String topic, Consumer<ConsumerRecord<String, byte[]>> listener) {
        Map<String, Object> config = Map.of(
                "bootstrap.servers",
                kafka,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "enable.metrics.push",
                false);
        KafkaConsumer<String, byte[]> consumer =
                new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer());
        thread = new Thread(() -> read(consumer, topic, listener), "read-" + topic);
        thread.setDaemon(true);
        thread.start();
    }

    /** Blocks until the listener has had all that is on the topic now. */
    @Override
    public void close() {
        finishing = true;
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void read(
            KafkaConsumer<String, byte[]> consumer, String topic, Consumer<ConsumerRecord<String, byte[]>> listener) {
        try {
            List<TopicPartition> partitions = List.of();
            // A new topic takes a moment to reach every broker's metadata.
            while (partitions.isEmpty()) {
                partitions = consumer.partitionsFor(topic).stream()
                        .map(info -> new TopicPartition(topic, info.partition()))
                        .toList();
            }
            consumer.assign(partitions);
            while (!finishing) {
                consumer.poll(Duration.ofMillis(200)).forEach(listener);
            }
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                consumer.poll(Duration.ofMillis(200)).forEach(listener);
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}

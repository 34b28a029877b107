package io.muster.runtime.internal.kafka;

import io.muster.schemas.DeadLetter;
import io.muster.schemas.Topic;
import io.muster.schemas.Topics;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Writes and reads the broker with plain clients, beside the code under test. */
@Singleton
class TopicProbe {
    private final KafkaClients clients;
    private final Producer<String, byte[]> producer;

    TopicProbe(KafkaClients clients) {
        this.clients = clients;
        producer = new KafkaProducer<>(clients.producerConfig());
    }

    /** Returns the record's offset. */
    long write(Topic<?> topic, int partition, String key, byte[] value) throws Exception {
        return producer.send(new ProducerRecord<>(topic.name(), partition, key, value))
                .get()
                .offset();
    }

    List<ConsumerRecord<String, byte[]>> read(Topic<?> topic) {
        List<TopicPartition> partitions = IntStream.range(0, clients.partitions(topic))
                .mapToObj(partition -> new TopicPartition(topic.name(), partition))
                .toList();
        List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
        try (Consumer<String, byte[]> consumer = clients.consumer(Map.of("fetch.max.wait.ms", 20))) {
            consumer.assign(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(50)).forEach(records::add);
            }
        }
        return records;
    }

    List<DeadLetter> deadLetters(String consumer, String key) {
        return read(Topics.DEAD_LETTERS).stream()
                .filter(record -> record.key().equals(key))
                .map(record -> Topics.DEAD_LETTERS.codec().decode(record.value()))
                .filter(letter -> letter.getConsumer().equals(consumer))
                .toList();
    }

    /** Negative if the group has committed nothing there. */
    long committed(String group, Topic<?> topic, int partition) throws Exception {
        var offset = clients.admin()
                .listConsumerGroupOffsets(group)
                .partitionsToOffsetAndMetadata()
                .get()
                .get(new TopicPartition(topic.name(), partition));
        return offset == null ? -1 : offset.offset();
    }

    @PreDestroy
    void close() {
        producer.close();
    }
}

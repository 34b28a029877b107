package io.muster.e2e.harness;

import io.muster.schemas.Parts;
import io.muster.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A downstream system's view of a broker. */
public final class Broker {
    private final String address;
    private KafkaProducer<String, byte[]> producer;

    public Broker(String address) {
        this.address = address;
    }

    public String address() {
        return address;
    }

    /** Every committed record that is on the topic now. */
    public List<ConsumerRecord<String, byte[]>> records(String topic) {
        Map<String, Object> config = Map.of(
                "bootstrap.servers",
                address,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "fetch.max.wait.ms",
                20);
        try (KafkaConsumer<String, byte[]> consumer =
                new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(consumer.partitionsFor(topic).stream()
                    .map(info -> new TopicPartition(topic, info.partition()))
                    .toList());
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                consumer.poll(Duration.ofMillis(50)).forEach(records::add);
            }
            return records;
        }
    }

    /** One key's values, oldest first. They must not have travelled in parts. */
    public <T extends SpecificRecord> List<T> values(Topic<T> topic, String key) {
        return records(topic.name()).stream()
                .filter(record -> key.equals(record.key()) && record.value() != null)
                .map(record -> topic.codec().decode(record.value()))
                .toList();
    }

    /** Publishes as a service would, in parts if need be, and waits for the broker. */
    public <T extends SpecificRecord> void send(Topic<T> topic, String key, T value) {
        Parts.split(topic.codec().encode(value)).forEach(part -> send(topic.name(), key, part));
    }

    public void send(String topic, String key, byte[] value) {
        try {
            producer().send(new ProducerRecord<>(topic, key, value)).get();
        } catch (ExecutionException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private synchronized KafkaProducer<String, byte[]> producer() {
        if (producer == null) {
            KafkaProducer<String, byte[]> opened = new KafkaProducer<>(
                    Map.of("bootstrap.servers", address, "linger.ms", 0),
                    new StringSerializer(),
                    new ByteArraySerializer());
            Scratch.closeAtExit(() -> opened.close(Duration.ZERO));
            producer = opened;
        }
        return producer;
    }
}

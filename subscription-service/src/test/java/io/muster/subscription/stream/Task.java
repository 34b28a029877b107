package io.muster.subscription.stream;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.Parts;
import io.muster.schemas.Topic;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.SubscriptionTopics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;

/** The topology on RocksDB, without a broker. Its clock stands still, so a turn lasts until {@link #nextTurn}. */
final class Task implements AutoCloseable {
    private final TopologyTestDriver driver;
    List<Subscription> webhooks = List.of();

    Task(Path stateDirectory) {
        Properties config = new Properties();
        config.put(StreamsConfig.APPLICATION_ID_CONFIG, "test");
        config.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        config.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedMemoryRocksDbConfig.class);
        driver = new TopologyTestDriver(
                ChangesTopology.build((task, assigned) -> webhooks = assigned, new SimpleMeterRegistry()), config);
    }

    void send(InventoryReport report) {
        Parts.split(Topics.REPORTS.codec().encode(report))
                .forEach(part -> send(Topics.REPORTS, report.getEndpoint(), part));
    }

    void send(Verdict verdict) {
        send(Topics.VERDICTS, verdict.getEndpoint(), Topics.VERDICTS.codec().encode(verdict));
    }

    void send(Subscription.Builder subscription) {
        Topic<Subscription> topic = SubscriptionTopics.SUBSCRIPTIONS;
        send(topic, subscription.getId(), topic.codec().encode(subscription.build()));
    }

    void send(Topic<?> topic, String key, byte[] value) {
        driver.createInputTopic(topic.name(), new StringSerializer(), new ByteArraySerializer())
                .pipeInput(key, value);
    }

    void nextTurn() {
        driver.advanceWallClockTime(Duration.ofMillis(10));
    }

    KeyValueStore<Bytes, byte[]> store() {
        return driver.getKeyValueStore(ChangesTopology.STORE);
    }

    Set<String> producedTopics() {
        return driver.producedTopicNames();
    }

    /** What was written since the last look, like the methods below. */
    List<TestRecord<String, byte[]>> records(Topic<?> topic) {
        return driver.createOutputTopic(topic.name(), new StringDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList();
    }

    <T extends SpecificRecord> List<T> values(Topic<T> topic) {
        return records(topic).stream()
                .map(record -> topic.codec().decode(record.value()))
                .toList();
    }

    List<String> changes() {
        return values(Topics.CHANGES).stream().map(Task::inWords).toList();
    }

    List<String> heardBy(String subscriber) {
        return values(Topics.subscriber(subscriber)).stream().map(Task::inWords).toList();
    }

    @Override
    public void close() {
        driver.close();
    }

    private static String inWords(ChangeEvent event) {
        StringBuilder words = new StringBuilder(event.getEndpoint()).append(event.getInitial() ? " has " : " ");
        switch (event.getType()) {
            case SOFTWARE_CREATED -> words.append('+');
            case SOFTWARE_DELETED -> words.append('-');
            case ENDPOINT_DELETED -> words.append("deleted");
            default -> {}
        }
        event.getBaseline().ifPresent(baseline -> words.append("baseline ").append(baseline.getRecords()));
        event.getSoftware().ifPresent(change -> {
            words.append(change.getSoftwareId());
            change.getOtherVersion().ifPresent(other -> words.append(" " + change.getTransition() + " " + other));
        });
        event.getVerdict()
                .ifPresent(change ->
                        words.append(change.getValidator() + " " + change.getResult() + " " + change.getFailedRules()));
        return words.toString().toLowerCase(Locale.ROOT);
    }
}

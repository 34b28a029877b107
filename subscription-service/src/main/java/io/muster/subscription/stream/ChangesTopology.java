package io.muster.subscription.stream;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.SubscriptionTopics;
import io.muster.subscription.webhook.WebhookAssignments;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TopicNameExtractor;
import org.apache.kafka.streams.state.Stores;

/**
 * A single stage, so that an event and all its copies are one transaction, and a change waits for one commit only.
 * Partition n of the three inputs goes to one task, which is why they must have the same number of partitions.
 */
final class ChangesTopology {
    /** Names the changelog topic, so it never changes. */
    static final String STORE = "state";

    private ChangesTopology() {}

    static Topology build(WebhookAssignments webhooks, MeterRegistry metrics) {
        SetAside setAside = new SetAside(metrics);
        Pace pace = new Pace();
        TopicNameExtractor<String, Outgoing> topic = (key, outgoing, context) -> outgoing.topic();
        Serializer<Outgoing> value = (name, outgoing) -> outgoing.value();
        return new Topology()
                .addSource(
                        AutoOffsetReset.earliest(),
                        "inputs",
                        ChangesTopology::precedence,
                        new StringDeserializer(),
                        new ByteArrayDeserializer(),
                        Topics.REPORTS.name(),
                        Topics.VERDICTS.name(),
                        SubscriptionTopics.SUBSCRIPTIONS.name())
                .addProcessor("changes", () -> new ChangeProcessor(webhooks, setAside, pace), "inputs")
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray()),
                        "changes")
                .addSink("outputs", topic, new StringSerializer(), value, "changes");
    }

    /**
     * A task takes the waiting record with the lowest timestamp. A subscription goes first, so that a backlog does not
     * hold up the API, and a verdict goes after a report of the same millisecond, which caused it.
     */
    private static long precedence(ConsumerRecord<Object, Object> record, long partitionTime) {
        if (record.topic().equals(SubscriptionTopics.SUBSCRIPTIONS.name())) {
            return 0;
        }
        return Math.max(0, record.timestamp()) + (record.topic().equals(Topics.VERDICTS.name()) ? 1 : 0);
    }
}

package io.muster.subscription.stream;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.SubscriptionTopics;
import io.muster.subscription.webhook.WebhookAssignments;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.TopicNameExtractor;
import org.apache.kafka.streams.state.Stores;

/**
 * A source and a processor for each input, joined by one store and one sink into a single sub-topology. So an event and
 * all its copies are one transaction, and a change waits for one commit only. Partition n of the three inputs goes to
 * one task, which is why they must have the same number of partitions.
 */
final class ChangesTopology {
    /** Names the changelog topic, so it never changes. */
    static final String STORE = "state";

    // A task takes the waiting record with the lowest timestamp. A subscription goes first, so that a backlog does not
    // hold up the API, and a verdict goes after a report of the same millisecond, which caused it.
    private static final TimestampExtractor SUBSCRIPTION_TIME = (record, partitionTime) -> 0;
    private static final TimestampExtractor REPORT_TIME = (record, partitionTime) -> Math.max(0, record.timestamp());
    private static final TimestampExtractor VERDICT_TIME =
            (record, partitionTime) -> REPORT_TIME.extract(record, partitionTime) + 1;

    private ChangesTopology() {}

    static Topology build(WebhookAssignments webhooks, MeterRegistry metrics) {
        TaskStates tasks = new TaskStates(webhooks);
        DeadLetters deadLetters = new DeadLetters(metrics);
        TopicNameExtractor<String, Outgoing> topic = (key, outgoing, context) -> outgoing.topic();
        Serializer<Outgoing> value = (name, outgoing) -> outgoing.value();
        String[] processors = {"process-reports", "process-verdicts", "process-subscriptions"};
        return new Topology()
                .addSource(
                        AutoOffsetReset.earliest(),
                        "reports",
                        REPORT_TIME,
                        new StringDeserializer(),
                        Input.deserializerWithParts(Topics.REPORTS.codec()),
                        Topics.REPORTS.name())
                .addProcessor("process-reports", () -> new ReportProcessor(tasks, deadLetters), "reports")
                .addSource(
                        AutoOffsetReset.earliest(),
                        "verdicts",
                        VERDICT_TIME,
                        new StringDeserializer(),
                        Input.deserializerWithParts(Topics.VERDICTS.codec()),
                        Topics.VERDICTS.name())
                .addProcessor("process-verdicts", () -> new VerdictProcessor(tasks, deadLetters), "verdicts")
                .addSource(
                        AutoOffsetReset.earliest(),
                        "subscriptions",
                        SUBSCRIPTION_TIME,
                        new StringDeserializer(),
                        Input.deserializer(SubscriptionTopics.SUBSCRIPTIONS.codec()),
                        SubscriptionTopics.SUBSCRIPTIONS.name())
                .addProcessor(
                        "process-subscriptions", () -> new SubscriptionProcessor(tasks, deadLetters), "subscriptions")
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray()),
                        processors)
                .addSink("outputs", topic, new StringSerializer(), value, processors);
    }
}

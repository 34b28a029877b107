package io.muster.e2e.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.muster.e2e.harness.Broker;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.Service;
import io.muster.embedded.internal.EmbeddedKafka;
import io.muster.embedded.internal.Loopback;
import io.muster.embedded.internal.PrivateFiles;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.EventFormat;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.SubscriptionTopics;
import io.muster.schemas.internal.TopicLayout;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Two instances of the subscription service on a broker of their own. The test stands in for the store. */
@Tag("cluster")
class FailoverIT {
    private static final int PARTITIONS = 4;
    private static final String GROUP = SubscriptionTopics.STREAMS_GROUP;
    private static final Predicate<Event> VERDICT = event -> event.words().endsWith("compliant");

    private final Kcat kcat = new Kcat();
    private final int port = Loopback.freePort();
    private final Broker broker = new Broker(Loopback.HOST + ":" + port);
    private final Path stateOfFirst = Scratch.directory("state");
    private final Map<String, Object> client = Map.of("bootstrap.servers", broker.address());

    @Test
    @SuppressWarnings("try") // The broker only has to run.
    void everySubscriberHasExactlyItsEventsAfterAnInstanceIsKilledAndLosesItsState() throws Exception {
        try (EmbeddedKafka kafka = EmbeddedKafka.start(Scratch.directory("kafka"), port);
                Admin admin = Admin.create(client);
                Receiver receiver = new Receiver(204);
                Service first = start("first", stateOfFirst);
                Service second = start("second", Scratch.directory("state"))) {
            first.awaitReady();
            second.awaitReady();
            awaitTasksOnBoth(admin);
            List<String> inventory =
                    List.of("muster.inventory.baseline", "muster.software.created", "muster.software.deleted");
            subscribe(admin, named("inventory").setTypes(inventory));
            subscribe(admin, named("web").setTypes(inventory).setEndpoints(List.of("web-*")));
            subscribe(admin, named("app").setSoftware(List.of("app")).setFormat(EventFormat.AVRO));
            subscribe(admin, named("verdicts").setTypes(List.of("muster.verdict.changed")));
            subscribe(admin, named("hook").setSoftware(List.of("tool*")).setWebhookUrl(receiver.url()));

            try (Load load = new Load(broker, 24)) {
                awaitProgress(admin);
                subscribe(admin, named("current").setSoftware(List.of("*")).setWithState(true));
                first.process().kill();
                PrivateFiles.deleteTree(stateOfFirst);
                awaitProgress(admin);
                try (Service again = start("first", stateOfFirst)) {
                    again.awaitReady();
                    awaitTasksOnBoth(admin);
                    awaitProgress(admin);
                    check(load, receiver);
                }
            }
        }
    }

    private void check(Load load, Receiver receiver) {
        Map<String, Predicate<Event>> slices = Map.of(
                "inventory",
                VERDICT.negate(),
                "web",
                VERDICT.negate().and(event -> event.endpoint().startsWith("web-")),
                "app",
                event -> event.words().contains("app="),
                "verdicts",
                VERDICT);
        slices.forEach((name, slice) -> {
            Map<String, List<String>> expected = load.expected(slice);
            assertThat(expected).isNotEmpty();
            patiently(() -> assertThat(Event.byEndpoint(read(name))).as(name).isEqualTo(expected));
        });
        patiently(() -> assertThat(inventories(read("current"))).isEqualTo(load.inventories()));
        patiently(() -> assertThat(
                        Event.byEndpoint(receiver.accepted().stream().distinct().toList()))
                .isEqualTo(load.expected(event -> event.words().contains("tool"))));
    }

    /** What a subscriber that started with the current state makes of its events. A repeat or a gap shows in it. */
    private static Map<String, List<String>> inventories(List<Event> events) {
        Map<String, List<String>> inventories = new HashMap<>();
        for (Event event : events) {
            List<String> installed = inventories.computeIfAbsent(event.endpoint(), endpoint -> new ArrayList<>());
            if (event.words().startsWith("+")) {
                installed.add(event.words().substring(1));
            } else {
                assertThat(installed.remove(event.words().substring(1)))
                        .as("%s was installed", event)
                        .isTrue();
            }
        }
        inventories.values().forEach(installed -> installed.sort(null));
        return inventories;
    }

    private List<Event> read(String name) throws IOException {
        return kcat.values(broker.address(), Topics.subscriber(name).name()).stream()
                .map(name.equals("app") ? Event::ofAvro : Event::ofJson)
                .toList();
    }

    private Service start(String instance, Path state) {
        return Service.start(
                "subscription-service",
                broker.address(),
                Map.of(
                        "muster.kafka.instance-id",
                        instance,
                        "muster.webhooks.allow",
                        "http://" + Loopback.HOST + ":*",
                        "muster.webhooks.key",
                        "the key of this test",
                        "kafka-streams.state.dir",
                        state,
                        // These only shorten the wait for the dead instance.
                        "kafka-streams.consumer.session.timeout.ms",
                        4_000,
                        "kafka-streams.producer.transaction.timeout.ms",
                        5_000));
    }

    private static Subscription.Builder named(String name) {
        return Subscription.newBuilder()
                .setId(name)
                .setRevision(1)
                .setName(name)
                .setTopic(Topics.subscriber(name).name())
                .setFormat(EventFormat.JSON);
    }

    private void subscribe(Admin admin, Subscription.Builder subscription) throws Exception {
        TopicLayout layout = TopicLayout.subscriber(subscription.getTopic());
        admin.createTopics(List.of(new NewTopic(layout.name(), 1, (short) 1).configs(layout.config())))
                .all()
                .get();
        try (Producer<String, byte[]> producer =
                new KafkaProducer<>(client, new StringSerializer(), new ByteArraySerializer())) {
            for (int partition = 0; partition < PARTITIONS; partition++) {
                byte[] value = SubscriptionTopics.SUBSCRIPTIONS.codec().encode(subscription.build());
                String topic = SubscriptionTopics.SUBSCRIPTIONS.name();
                producer.send(new ProducerRecord<>(topic, partition, subscription.getId(), value))
                        .get();
                subscription.clearWebhookUrl();
            }
        }
    }

    private static void awaitTasksOnBoth(Admin admin) {
        patiently(() -> assertThat(admin.describeConsumerGroups(List.of(GROUP))
                        .all()
                        .get()
                        .get(GROUP)
                        .members())
                .filteredOn(member -> !member.assignment().topicPartitions().isEmpty())
                .hasSize(2));
    }

    /** Waits until every task has committed some reports that are sent from now on. */
    private void awaitProgress(Admin admin) {
        Map<Integer, Long> sent = new HashMap<>();
        broker.records(Topics.REPORTS.name()).forEach(record -> sent.put(record.partition(), record.offset()));
        patiently(() -> {
            Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(GROUP)
                    .partitionsToOffsetAndMetadata()
                    .get();
            for (int partition = 0; partition < PARTITIONS; partition++) {
                OffsetAndMetadata done = committed.get(new TopicPartition(Topics.REPORTS.name(), partition));
                assertThat(done == null ? 0 : done.offset()).isGreaterThan(sent.getOrDefault(partition, 0L) + 20);
            }
        });
    }

    private static void patiently(ThrowingRunnable assertions) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(200))
                .atMost(Child.TIMEOUT)
                .untilAsserted(assertions);
    }
}

package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.schemas.Topic;
import io.quarkus.runtime.ShutdownEvent;
import io.vertx.mutiny.core.Vertx;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads without SmallRye, under the same rules as {@link Channels}. Use it only where a channel was measured to lose more
 * than a tenth of the rate, as on the round trip of an assessment. docs/architecture.md has the figure.
 */
@Singleton
public final class PlainConsumers {
    private final KafkaClients clients;
    private final KafkaSettings settings;
    private final DeadLetters deadLetters;
    private final Vertx vertx;
    private final MeterRegistry metrics;
    private final Tracing tracing;
    private final List<PollLoop> loops = new CopyOnWriteArrayList<>();

    PlainConsumers(
            KafkaClients clients,
            KafkaSettings settings,
            DeadLetters deadLetters,
            Vertx vertx,
            MeterRegistry metrics,
            Tracing tracing) {
        this.clients = clients;
        this.settings = settings;
        this.deadLetters = deadLetters;
        this.vertx = vertx;
        this.metrics = metrics;
        this.tracing = tracing;
    }

    /** Shares a topic's partitions with the other replicas of a group. */
    public <T extends SpecificRecord> void consume(String group, Topic<T> topic, Consumer<List<T>> handler) {
        consume(group, topic, handler, () -> {});
    }

    /** Also tells, between two batches, when partitions may have gone to another replica. */
    public <T extends SpecificRecord> void consume(
            String group, Topic<T> topic, Consumer<List<T>> handler, Runnable onRevoked) {
        Map<String, Object> config = new HashMap<>(Map.of(ConsumerConfig.GROUP_ID_CONFIG, group));
        settings.instanceId().ifPresent(id -> config.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, id));
        PlainBatchLoop loop = new PlainBatchLoop(
                group,
                clients.consumer(config),
                new GroupOffsets(group, clients.admin(), vertx, metrics),
                new BatchProcessor<>(group, topic, handler, metrics, tracing),
                deadLetters,
                onRevoked);
        loop.consumer.subscribe(List.of(topic.name()), loop);
        start(loop);
    }

    /** Delivers what is published to one partition after this call returns. */
    public <T extends SpecificRecord> void tail(Topic<T> topic, int number, Consumer<List<T>> handler) {
        String name = "tail-" + topic.name();
        PlainBatchLoop loop = new PlainBatchLoop(
                name,
                clients.consumer(Map.of()),
                null,
                new BatchProcessor<>(name, topic, handler, metrics, tracing),
                deadLetters,
                () -> {});
        TopicPartition partition = new TopicPartition(topic.name(), number);
        loop.consumer.assign(List.of(partition));
        loop.consumer.seek(
                partition,
                Objects.requireNonNull(
                        loop.consumer.endOffsets(List.of(partition)).get(partition)));
        start(loop);
    }

    void start(PollLoop loop) {
        loop.start();
        loops.add(loop);
    }

    /** Last: a draining gateway still needs its replies, and a channel's last batch may wait for a table. */
    void stop(@Observes @Priority(Interceptor.Priority.PLATFORM_AFTER) ShutdownEvent event)
            throws InterruptedException {
        loops.forEach(PollLoop::requestStop);
        for (PollLoop loop : loops) {
            loop.awaitStop();
        }
    }

    List<String> namesOf(Predicate<PollLoop> which) {
        return loops.stream().filter(which).map(PollLoop::name).toList();
    }
}

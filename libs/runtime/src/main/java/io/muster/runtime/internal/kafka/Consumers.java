package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.muster.schemas.Topic;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The ways a service reads a topic. Each runs on a thread of its own until the service stops, joins parts, and sends
 * a record that cannot be decoded or handled to the dead-letter topic.
 */
@Singleton
public final class Consumers {
    /** Handles records, which are in order for each key. */
    @FunctionalInterface
    public interface BatchHandler<T> {
        /**
         * Returns when the batch's effects are durable. Delivery is at least once: after an
         * {@link UnavailableException} the records come again, and after any other they come again in smaller batches.
         */
        void handle(List<Message<T>> batch);

        /** Partitions went to another replica, so what this one remembers of their keys may go stale. */
        default void partitionsLost() {}
    }

    /** Hears each record of a compacted topic. The value is null when the key was deleted. */
    @FunctionalInterface
    public interface ChangeListener<T> {
        void changed(String key, @Nullable T value);
    }

    private static final Duration BULK_GATHERING = Duration.ofMillis(400);

    /** Waiting in the broker spares it and the consumer a fetch for every few records. */
    private static final Map<String, Object> BULK = Map.of(
            ConsumerConfig.FETCH_MIN_BYTES_CONFIG,
            1 << 20,
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            100,
            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
            4 << 20,
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            2000);

    private final KafkaClients clients;
    private final KafkaSettings settings;
    private final Publisher publisher;
    private final MeterRegistry metrics;
    private final Tracing tracing;
    private final List<PollLoop> loops = new CopyOnWriteArrayList<>();

    Consumers(
            KafkaClients clients, KafkaSettings settings, Publisher publisher, MeterRegistry metrics, Tracing tracing) {
        this.tracing = tracing;
        this.clients = clients;
        this.settings = settings;
        this.publisher = publisher;
        this.metrics = metrics;
    }

    /** Shares a topic's partitions with the other replicas of a group. Give each topic a group of its own. */
    public <T extends SpecificRecord> void consume(String group, Topic<T> topic, BatchHandler<T> handler) {
        consume(group, topic, handler, Map.of(), Duration.ZERO);
    }

    /** Like {@link #consume}, for a handler with a high cost for each batch: records gather for 100 ms, or more under load. */
    public <T extends SpecificRecord> void consumeInBulk(String group, Topic<T> topic, BatchHandler<T> handler) {
        consume(group, topic, handler, BULK, BULK_GATHERING);
    }

    private <T extends SpecificRecord> void consume(
            String group, Topic<T> topic, BatchHandler<T> handler, Map<String, Object> tuning, Duration gathering) {
        Map<String, Object> config = new HashMap<>(tuning);
        config.put(ConsumerConfig.GROUP_ID_CONFIG, group);
        settings.instanceId().ifPresent(id -> config.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, id));
        Timer batches = metrics.timer("muster.consumer.batches", "consumer", group);
        BatchHandler<T> timed = new BatchHandler<>() {
            @Override
            public void handle(List<Message<T>> batch) {
                batches.record(() -> handler.handle(batch));
            }

            @Override
            public void partitionsLost() {
                handler.partitionsLost();
            }
        };
        GroupLoop<T> loop =
                new GroupLoop<>(group, clients.consumer(config), topic, timed, gathering, deadLetters(group), tracing);
        Gauge.builder("muster.consumer.lag", loop::lag).tag("consumer", group).register(metrics);
        start(loop);
    }

    /** Delivers what is published to a topic after this call returns. */
    public <T extends SpecificRecord> void tail(Topic<T> topic, java.util.function.Consumer<T> handler) {
        tail(topic, allPartitions(topic), handler);
    }

    /** Delivers what is published to one partition after this call returns. */
    public <T extends SpecificRecord> void tail(Topic<T> topic, int partition, java.util.function.Consumer<T> handler) {
        tail(topic, List.of(new TopicPartition(topic.name(), partition)), handler);
    }

    /** Delivers a compacted topic from its start, and blocks until all that is on it now has been delivered. */
    public <T extends SpecificRecord> Follower follow(Topic<T> topic, ChangeListener<T> listener) {
        Consumer<String, byte[]> consumer = clients.consumer(Map.of());
        consumer.assign(allPartitions(topic));
        consumer.seekToBeginning(consumer.assignment());
        Follower follower = follow("follow-" + topic, consumer, topic, listener);
        follower.catchUp().join();
        return follower;
    }

    /** Loads a compacted topic, blocking until it is current. */
    public <T extends SpecificRecord> Table<T> table(Topic<T> topic) {
        return table(topic, (key, value) -> {});
    }

    /** Loads a compacted topic, blocking until it is current. The listener hears each change after the table has it. */
    public <T extends SpecificRecord> Table<T> table(Topic<T> topic, ChangeListener<T> listener) {
        Map<String, T> rows = new ConcurrentHashMap<>();
        return new Table<>(rows, follow(topic, (key, value) -> {
            if (value == null) {
                rows.remove(key);
            } else {
                rows.put(key, value);
            }
            listener.changed(key, value);
        }));
    }

    /** Stops every loop and waits for it. */
    public void close() throws InterruptedException {
        loops.forEach(PollLoop::requestStop);
        for (PollLoop loop : loops) {
            loop.awaitStop();
        }
    }

    /** Late, so that a gateway that drains its connections still gets their replies. */
    void onShutdown(@Observes @Priority(Interceptor.Priority.LIBRARY_AFTER) ShutdownEvent event)
            throws InterruptedException {
        close();
    }

    List<PollLoop> loops() {
        return loops;
    }

    private <T extends SpecificRecord> void tail(
            Topic<T> topic, List<TopicPartition> partitions, java.util.function.Consumer<T> handler) {
        Consumer<String, byte[]> consumer = clients.consumer(Map.of());
        consumer.assign(partitions);
        consumer.seekToEnd(partitions);
        follow("tail-" + topic, consumer, topic, (key, value) -> {
            if (value != null) {
                handler.accept(value);
            }
        });
    }

    private <T extends SpecificRecord> Follower follow(
            String name, Consumer<String, byte[]> consumer, Topic<T> topic, ChangeListener<T> listener) {
        FollowLoop<T> loop = new FollowLoop<>(name, consumer, topic, listener, deadLetters(name), clients.admin());
        start(loop);
        return loop;
    }

    private List<TopicPartition> allPartitions(Topic<?> topic) {
        return IntStream.range(0, clients.partitions(topic))
                .mapToObj(partition -> new TopicPartition(topic.name(), partition))
                .toList();
    }

    private DeadLetters deadLetters(String consumer) {
        return new DeadLetters(consumer, publisher, metrics);
    }

    private void start(PollLoop loop) {
        loop.start();
        loops.add(loop);
    }
}

package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.schemas.Topic;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.ServiceTopics;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.mutiny.Multi;
import io.smallrye.reactive.messaging.PublisherDecorator;
import io.smallrye.reactive.messaging.kafka.KafkaConnectorIncomingConfiguration;
import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.smallrye.reactive.messaging.kafka.commit.KafkaCommitHandler;
import io.vertx.mutiny.core.Vertx;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.eclipse.microprofile.reactive.messaging.Message;

/**
 * Plugs Muster's delivery rules into every incoming Kafka channel. An {@code @Incoming} method takes a {@code List} of
 * the topic's values, and returns when their effects are durable. {@link BatchProcessor} says what follows when it
 * throws.
 */
@Singleton
@Default
@Identifier("whole-values")
public final class Channels implements KafkaCommitHandler.Factory, PublisherDecorator {
    /** For {@code @Blocking}. With a pool of their own, the channels never wait behind HTTP requests. */
    public static final String WORKERS = "channels";

    private static final List<Topic<?>> TOPICS =
            List.of(Topics.VERDICTS, Topics.REPORTS, ServiceTopics.PROMPTS, ServiceTopics.PRESENCE);

    private final KafkaClients clients;
    private final MeterRegistry metrics;
    private final Tracing tracing;
    private final Map<String, IncomingChannel<?>> incoming = new ConcurrentHashMap<>();

    Channels(KafkaClients clients, MeterRegistry metrics, Tracing tracing) {
        this.clients = clients;
        this.metrics = metrics;
        this.tracing = tracing;
    }

    @Override
    public KafkaCommitHandler create(
            KafkaConnectorIncomingConfiguration config,
            Vertx vertx,
            KafkaConsumer<?, ?> consumer,
            BiConsumer<Throwable, Boolean> reportFailure) {
        Topic<?> topic = TOPICS.stream()
                .filter(each -> each.name().equals(config.getTopic().orElse("")))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("No codec is known for channel " + config.getChannel()));
        GroupOffsets group = config.getAssignSeek().isPresent()
                ? null
                : new GroupOffsets(config.getGroupId().orElseThrow(), clients.admin(), vertx, metrics);
        WholeValueCommit commits = new WholeValueCommit(consumer, group, vertx);
        incoming.put(
                config.getChannel(),
                new IncomingChannel<>(config, topic, commits, vertx.getDelegate(), metrics, tracing));
        return commits;
    }

    @Override
    public Multi<? extends Message<?>> decorate(
            Multi<? extends Message<?>> polls, List<String> channels, boolean isConnector) {
        return isConnector
                ? Objects.requireNonNull(incoming.get(channels.get(0)), "Every channel must commit whole-values")
                        .batches(polls)
                : polls;
    }

    /** After the services' own observers, which load the tables that their handlers read. */
    void start(@Observes @Priority(Interceptor.Priority.LIBRARY_AFTER) StartupEvent event) {
        incoming.values().forEach(IncomingChannel::start);
    }

    /** After the services' own observers, but while the database and the tables still serve the last batch. */
    void stop(@Observes @Priority(Interceptor.Priority.LIBRARY_AFTER) ShutdownEvent event) {
        incoming.values().forEach(IncomingChannel::stop);
    }

    List<String> notReady() {
        return incoming.values().stream()
                .filter(channel -> !channel.isReady())
                .map(IncomingChannel::name)
                .toList();
    }
}

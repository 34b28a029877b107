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
 * the topic's values, which are in order for each key, and returns when their effects are durable.
 *
 * <p>Delivery is at least once. After an {@link UnavailableException} the batch comes again. After any other exception
 * it comes again in halves, until the record to blame stands alone and becomes a dead letter.
 */
@Singleton
@Default
@Identifier("whole-values")
public final class Channels implements KafkaCommitHandler.Factory, PublisherDecorator {
    /** For {@code @Blocking}. With a pool of their own, the channels never wait behind HTTP requests. */
    public static final String WORKERS = "channels";

    private static final List<Topic<?>> TOPICS = List.of(
            Topics.VERDICTS,
            Topics.REPORTS,
            ServiceTopics.WSH_REQUESTS,
            ServiceTopics.SWIMA_REQUESTS,
            ServiceTopics.REPLIES,
            ServiceTopics.PROMPTS);

    private final KafkaClients clients;
    private final MeterRegistry metrics;
    private final Tracing tracing;
    private final Map<String, BatchDelivery<?>> deliveries = new ConcurrentHashMap<>();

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
        WholeValueCommit commits = new WholeValueCommit(config, vertx, consumer, clients.admin(), metrics);
        deliveries.put(config.getChannel(), new BatchDelivery<>(config, topic, commits, metrics, tracing));
        return commits;
    }

    @Override
    public Multi<? extends Message<?>> decorate(
            Multi<? extends Message<?>> polls, List<String> channels, boolean isConnector) {
        return isConnector
                ? Objects.requireNonNull(deliveries.get(channels.get(0)), "Every channel must commit whole-values")
                        .batches(polls)
                : polls;
    }

    /** After the services' own observers, which load the tables that their handlers read. */
    void start(@Observes @Priority(Interceptor.Priority.LIBRARY_AFTER) StartupEvent event) {
        deliveries.values().forEach(BatchDelivery::start);
    }

    /** Late, so that a gateway that drains its connections still gets their replies. */
    void stop(@Observes @Priority(Interceptor.Priority.LIBRARY_AFTER) ShutdownEvent event) {
        deliveries.values().forEach(BatchDelivery::stop);
    }

    List<String> notReady() {
        return deliveries.values().stream()
                .filter(delivery -> !delivery.isReady())
                .map(BatchDelivery::consumer)
                .toList();
    }
}

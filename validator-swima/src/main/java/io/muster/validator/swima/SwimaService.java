package io.muster.validator.swima;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.runtime.internal.kafka.Channels;
import io.muster.runtime.internal.kafka.CompactedTopics;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.internal.SwimaRequest;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.annotations.Blocking;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jspecify.annotations.Nullable;

/** Wires the validator together and starts it. */
@Singleton
@Default
@Identifier("swima-service")
final class SwimaService implements KafkaConsumerRebalanceListener {
    private final SwimaSettings settings;
    private final InventorySource copies;
    private volatile @Nullable RequestHandler handler;

    SwimaService(SwimaSettings settings, @ConfigProperty(name = "muster.service-token") Optional<String> token) {
        this.settings = settings;
        URI store = settings.storeUrl().orElse(null);
        if (store != null && token.isEmpty()) {
            throw new IllegalStateException("muster.swima.store-url is set, so muster.service-token must be too");
        }
        copies = store == null
                ? InventorySource.NONE
                : new StoreClient(store, token.orElseThrow(), settings.storeTimeout());
    }

    void start(@Observes StartupEvent event, CompactedTopics tables, Publisher publisher, MeterRegistry metrics) {
        WarmUp.run();
        Steps steps = new Steps(
                copies, settings.cacheBytes().orElse(Runtime.getRuntime().maxMemory() / 4));
        handler = new RequestHandler(steps, new PolicyFollower(tables), publisher, metrics);
    }

    @Incoming("swima-requests")
    @Blocking(Channels.WORKERS)
    void handle(List<SwimaRequest> requests) {
        Objects.requireNonNull(handler).handle(requests);
    }

    @Override
    public void onPartitionsRevoked(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        Objects.requireNonNull(handler).partitionsRevoked();
    }

    @PreDestroy
    void stop() {
        copies.close();
    }
}

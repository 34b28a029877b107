package io.muster.validator.swima;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.runtime.internal.kafka.CompactedTopics;
import io.muster.runtime.internal.kafka.PlainConsumers;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.internal.ServiceTopics;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Wires the validator together and starts it. */
@Singleton
final class SwimaService {
    private static final String GROUP = "muster.validator-swima";

    private final SwimaSettings settings;
    private final InventorySource copies;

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

    void start(
            @Observes StartupEvent event,
            CompactedTopics tables,
            PlainConsumers consumers,
            Publisher publisher,
            MeterRegistry metrics,
            @ConfigProperty(name = AdvisoryIndex.MAX_AGE, defaultValue = AdvisoryIndex.DEFAULT_MAX_AGE)
                    Duration advisoriesMaxAge) {
        WarmUp.run();
        Steps steps = new Steps(
                copies, settings.cacheBytes().orElse(Runtime.getRuntime().maxMemory() / 4));
        RequestHandler handler =
                new RequestHandler(steps, new PolicyFollower(tables, advisoriesMaxAge), publisher.plain(), metrics);
        consumers.consume(GROUP, ServiceTopics.SWIMA_REQUESTS, handler::handle, handler::partitionsRevoked);
    }

    @PreDestroy
    void stop() {
        copies.close();
    }
}

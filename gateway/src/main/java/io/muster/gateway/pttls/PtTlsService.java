package io.muster.gateway.pttls;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.gateway.relay.Validators;
import io.muster.runtime.internal.kafka.Channels;
import io.muster.runtime.internal.kafka.CompactedTopics;
import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.runtime.internal.kafka.Table;
import io.muster.schemas.internal.Credential;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.ServiceTopics;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.annotations.Blocking;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs the PT-TLS server for as long as the service runs, and feeds it credentials and prompts. */
@Singleton
@Readiness
final class PtTlsService implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(PtTlsService.class);
    private static final String PROMPTS = "gateway-prompts";

    private final PtTlsSettings settings;
    private final String host;
    private volatile @Nullable PtTlsServer server;
    private volatile @Nullable PresenceReporter reporter;
    private volatile boolean ready;

    PtTlsService(
            PtTlsSettings settings,
            @ConfigProperty(name = "muster.gateway.host", defaultValue = "0.0.0.0") String host) {
        this.settings = settings;
        this.host = host;
    }

    void start(
            @Observes StartupEvent event,
            Vertx vertx,
            CompactedTopics tables,
            Validators validators,
            Publisher publisher,
            MeterRegistry metrics) {
        if (settings.certificate().isEmpty() && settings.key().isEmpty()) {
            LOG.warn("PT-TLS is off. Set muster.gateway.pt-tls.certificate and .key to turn it on.");
            ready = true;
            return;
        }
        ConnectionRegistry<Connection> connections = new ConnectionRegistry<>(settings);
        Table<Credential> credentials = tables.table(
                ServiceTopics.CREDENTIALS,
                (name, credential) -> connections.of(name).forEach(Connection::credentialChanged));
        Logins logins = new Logins(credentials::get, credentials, settings, System::nanoTime);
        PresenceTracker presence = new PresenceTracker();
        PtTlsServer started = new PtTlsServer(vertx, settings, connections, presence, logins, validators, metrics);
        LOG.infof("PT-TLS is listening: host=%s port=%d", host, started.listen(host));
        server = started;
        PresenceReporter reporting = new PresenceReporter(presence, publisher.plain());
        reporting.start();
        reporter = reporting;
        ready = true;
    }

    /** Every replica reads every prompt, since any of them may hold the endpoint's connection. */
    @Produces
    @Singleton
    @Identifier(PROMPTS)
    static Map<String, Object> promptSettings(KafkaClients clients) {
        return clients.fromNowOn(ServiceTopics.PROMPTS);
    }

    @Incoming(PROMPTS)
    @Blocking(Channels.WORKERS)
    void prompt(List<Prompt> prompts) {
        PtTlsServer running = server;
        if (running != null) {
            prompts.forEach(running::prompt);
        }
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        ready = false;
        PtTlsServer running = server;
        if (running != null) {
            running.drain();
        }
        PresenceReporter reporting = reporter;
        if (reporting != null) {
            reporting.stop();
        }
    }

    @Override
    public HealthCheckResponse call() {
        return HealthCheckResponse.named("PT-TLS").status(ready).build();
    }
}

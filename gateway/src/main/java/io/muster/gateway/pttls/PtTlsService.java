package io.muster.gateway.pttls;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.gateway.relay.Validators;
import io.muster.runtime.internal.kafka.Consumers;
import io.muster.runtime.internal.kafka.Table;
import io.muster.schemas.internal.Credential;
import io.muster.schemas.internal.ServiceTopics;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs the PT-TLS server for as long as the service runs, and feeds it credentials and prompts. */
@Singleton
@Readiness
final class PtTlsService implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(PtTlsService.class);

    private final PtTlsSettings settings;
    private final String host;
    private volatile @Nullable PtTlsServer server;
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
            Consumers consumers,
            Validators validators,
            MeterRegistry metrics) {
        if (settings.certificate().isEmpty() && settings.key().isEmpty()) {
            LOG.warn("PT-TLS is off. Set muster.gateway.pt-tls.certificate and .key to turn it on.");
            ready = true;
            return;
        }
        ConnectionRegistry<Connection> connections = new ConnectionRegistry<>(settings);
        Table<Credential> credentials = consumers.table(
                ServiceTopics.CREDENTIALS,
                (name, credential) -> connections.of(name).forEach(Connection::credentialChanged));
        Logins logins = new Logins(credentials::get, credentials, settings, System::nanoTime);
        PtTlsServer started = new PtTlsServer(vertx, settings, connections, logins, validators, metrics);
        consumers.tail(ServiceTopics.PROMPTS, started::prompt);
        LOG.infof("PT-TLS is listening: host=%s port=%d", host, started.listen(host));
        server = started;
        ready = true;
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        ready = false;
        PtTlsServer running = server;
        if (running != null) {
            running.drain();
        }
    }

    @Override
    public HealthCheckResponse call() {
        return HealthCheckResponse.named("PT-TLS").status(ready).build();
    }
}

package io.muster.local;

import io.muster.embedded.internal.EmbeddedPostgres;
import io.muster.local.internal.Authority;
import io.muster.runtime.internal.http.Secrets;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.Map;

/** What a deployment would configure: each service's addresses, files and secrets. */
final class ServiceSettings {
    private ServiceSettings() {}

    /** Also writes the certificates and secrets that the directory lacks. */
    static Map<String, String> of(DataDirectory data, Listeners listeners)
            throws IOException, GeneralSecurityException {
        Path certificate = data.resolve("server.pem");
        Path key = data.resolve("server.key");
        Authority.open(data.root()).issueServer(listeners.certificateNames(), certificate, key);

        Map<String, String> settings = new HashMap<>();
        settings.put("quarkus.http.port", Integer.toString(listeners.http));
        settings.put("quarkus.log.file.path", data.resolve("muster.log").toString());
        settings.put("kafka.bootstrap.servers", listeners.kafkaAddress());
        settings.put("kafka-streams.state.dir", data.resolve("streams").toString());
        settings.put("muster.admin-token", data.secret("admin.token"));
        settings.put("muster.service-token", Secrets.generate());
        settings.put("muster.gateway.host", listeners.endpointHost());
        settings.put("muster.gateway.pt-tls.port", Integer.toString(listeners.ptTls));
        settings.put("muster.gateway.pt-tls.certificate", certificate.toString());
        settings.put("muster.gateway.pt-tls.key", key.toString());
        settings.put("muster.gateway.pt-tls.client-ca", data.resolve("ca.pem").toString());
        settings.put("muster.radius.host", listeners.endpointHost());
        settings.put("muster.radius.port", Integer.toString(listeners.radius));
        settings.put("muster.radius.secret", data.secret("radius.secret"));
        settings.put("muster.swima.store-url", listeners.url());
        settings.put("muster.store.ca", data.resolve("ca.pem").toString());
        settings.put("muster.store.pt-tls-address", listeners.advertisedPtTlsAddress());
        settings.put("muster.webhooks.key", data.secret("webhook.key"));
        return settings;
    }

    static Map<String, String> of(EmbeddedPostgres database) throws IOException {
        return Map.of(
                "quarkus.datasource.jdbc.url", database.url(),
                "quarkus.datasource.username", EmbeddedPostgres.USER,
                "quarkus.datasource.password", database.password());
    }

    /** As system properties, which outrank the environment and do not show in a process list. */
    static void apply(Map<String, String> settings) {
        // The configuration would read ${ in a secret as the start of an expression.
        settings.forEach((name, value) -> System.setProperty(name, value.replace("${", "\\${")));
    }
}

package io.muster.store.control.enrollments;

import io.muster.schemas.internal.Credential;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.ingest.Eraser;
import io.muster.store.support.database.Sql;
import io.muster.store.support.outbox.Outbox;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Credentials, here and on the topic that the gateways read. Callers hold the {@link Names#lock name's lock}. */
@Startup
@Singleton
public final class Enrollments {
    private final Outbox outbox;
    private final Event<Revoked> revoked;
    private final @Nullable String server;
    private final @Nullable String ca;

    /**
     * All that an agent needs to connect.
     *
     * @param password null when the agent chose it
     * @param warnings for the operator; empty when joining, since a join token may read nothing
     */
    public record Login(
            String id,
            String endpoint,
            @Nullable String password,
            Map<String, String> labels,
            @Nullable String server,
            @Nullable String ca,
            List<String> warnings) {}

    Enrollments(
            Outbox outbox,
            Event<Revoked> revoked,
            @ConfigProperty(name = "muster.store.pt-tls-address") Optional<String> server,
            @ConfigProperty(name = "muster.store.ca") Optional<Path> ca) {
        this.outbox = outbox;
        this.revoked = revoked;
        this.server = server.orElse(null);
        this.ca = ca.map(Enrollments::readCertificates).orElse(null);
    }

    /** Adds the name, or gives it a new password. */
    public void enroll(Sql sql, String name, String passwordHash, String actor) {
        EnrollmentTable.enroll(sql, name, passwordHash, actor);
        Eraser.unbar(sql, name);
        outbox.add(sql, ServiceTopics.CREDENTIALS, name, new Credential(name, passwordHash, false));
    }

    /** Also for a name that was never enrolled, since a client certificate may bear it. */
    public void revoke(Sql sql, String name) {
        EnrollmentTable.revoke(sql, name);
        outbox.add(sql, ServiceTopics.CREDENTIALS, name, new Credential(name, EnrollmentTable.NO_PASSWORD, true));
        revoked.fire(new Revoked(sql, name));
    }

    public Login login(Sql sql, String name, @Nullable String password, List<String> warnings) {
        return new Login(name, name, password, Labels.read(sql, name), server, ca, warnings);
    }

    private static String readCertificates(Path file) {
        String pem;
        try {
            pem = Files.readString(file, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException("muster.store.ca: cannot read " + file, e);
        }
        // Only the certificates, since the same file may hold the private key.
        String certificates = Pattern.compile("-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----")
                .matcher(pem)
                .results()
                .map(certificate -> certificate.group() + "\n")
                .collect(Collectors.joining());
        if (certificates.isEmpty()) {
            throw new IllegalArgumentException("muster.store.ca: " + file + " holds no PEM certificate");
        }
        return certificates;
    }
}

package io.muster.bench.load;

import io.muster.bench.site.Site;
import io.muster.cli.api.Trust;
import io.muster.cli.simulation.Gateway;
import io.muster.cli.simulation.Machine;
import io.muster.cli.simulation.SimulatedEndpoint;
import io.muster.embedded.internal.Loopback;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.session.ClientEvent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An enrolled machine that speaks SWIMA over PT-TLS. */
public final class Endpoint implements AutoCloseable {
    private static final int TIMEOUT_SECONDS = 60;

    private final String name;
    private final String password;
    private final Path ca;
    private final Machine machine;
    private volatile @Nullable SimulatedEndpoint connection;

    /** Enrolls it. */
    public Endpoint(Site site, String name, Machine machine) throws IOException, InterruptedException {
        this.name = name;
        this.machine = machine;
        password = enroll(site, name);
        ca = site.home().resolve("ca.pem");
    }

    /** Returns the password. */
    public static String enroll(Site site, String name) throws IOException, InterruptedException {
        return site.api()
                .send("POST", "/enrollments", Map.of("endpoint", name))
                .path("password")
                .asText();
    }

    public String name() {
        return name;
    }

    public Machine machine() {
        return machine;
    }

    public boolean isConnected() {
        SimulatedEndpoint current = connection;
        return current != null && current.isOpen();
    }

    /** Blocks for a full TLS handshake: with a context of its own, it has no session to resume. */
    public Endpoint connect(int port) throws IOException {
        close();
        connection = SimulatedEndpoint.connect(new Gateway(Loopback.HOST, port, Trust.in(ca)), name, password, machine);
        return this;
    }

    /** The first result that covers every change so far. */
    public CompletableFuture<ClientEvent.Result> assess() {
        SimulatedEndpoint current = connection;
        return current == null
                ? CompletableFuture.failedFuture(new IOException(name + " is not connected"))
                : current.assess().orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }

    /** Fails unless the result is compliant. */
    public CompletableFuture<Void> pass() {
        return assess().thenAccept(result -> {
            if (result.result() != AssessmentResult.COMPLIANT) {
                throw new IllegalStateException(name + " is " + result.result() + ": " + result.reasons());
            }
        });
    }

    @Override
    public void close() {
        SimulatedEndpoint current = connection;
        connection = null;
        if (current != null) {
            current.close();
        }
    }
}

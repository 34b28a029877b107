package io.muster.gateway.pttls;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.Role;
import io.muster.runtime.internal.http.Secrets;
import io.muster.runtime.internal.kafka.Follower;
import io.muster.schemas.internal.Credential;
import io.muster.testing.Pem;
import io.muster.testing.PtTlsSocket;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLContext;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** A real listener on loopback, with real TLS. The test plays the validators and the credentials' topic. */
abstract class ServerFixture {
    static final String PASSWORD = "correct horse";
    static final String HOME = "127.0.0.1";
    static final String ELSEWHERE = "127.0.0.2";

    @TempDir
    static Path directory;

    static Certificates authority;
    static Certificates.Issued serverFiles;
    static SSLContext tls;
    private static Vertx vertx;

    final HeldValidators validators = new HeldValidators();
    final PresenceTracker presence = new PresenceTracker();
    final MeterRegistry metrics = new SimpleMeterRegistry();
    /** The time by which failed logins are forgiven. */
    final AtomicLong nanoTime = new AtomicLong();

    final List<AutoCloseable> open = new CopyOnWriteArrayList<>();
    volatile Follower credentialTopic = () -> CompletableFuture.completedFuture(null);
    PtTlsServer server;
    int port;

    private final Map<String, Credential> credentials = new ConcurrentHashMap<>();
    private ConnectionRegistry<Connection> connections;

    @BeforeAll
    static void prepare() {
        authority = Certificates.create(directory, "authority");
        serverFiles = authority.server("server", Certificates.P256);
        tls = Pem.trusting(authority.ca());
        vertx = Vertx.vertx();
    }

    @AfterAll
    static void closeVertx() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable resource : open) {
            resource.close();
        }
        if (server != null) {
            server.drain();
        }
        assertThat(ended(DisconnectCause.INTERNAL_ERROR)).isZero();
    }

    /** Takes settings as name=value, under the listener's prefix. */
    void start(String... overrides) {
        List<String> given = new ArrayList<>(List.of(
                "port=0",
                "certificate=" + serverFiles.certificate(),
                "key=" + serverFiles.key(),
                "client-ca=" + authority.ca()));
        given.addAll(List.of(overrides));
        PtTlsSettings settings = Settings.of(given);
        connections = new ConnectionRegistry<>(settings);
        Logins logins = new Logins(
                name -> Optional.ofNullable(credentials.get(name)),
                () -> credentialTopic.catchUp(),
                settings,
                nanoTime::get);
        server = new PtTlsServer(vertx, settings, connections, presence, logins, validators, metrics);
        port = server.listen(HOME);
    }

    void enroll(String name, String password, boolean revoked) {
        credentials.put(name, new Credential(name, Secrets.hash(password), revoked));
        connections.of(name).forEach(Connection::credentialChanged);
    }

    PtTlsSocket connect() {
        return connect(tls, HOME);
    }

    PtTlsSocket connect(SSLContext context, String from, String... protocols) {
        PtTlsSocket socket = PtTlsSocket.connect(port, context, from, protocols);
        open.add(socket);
        return socket;
    }

    /** Opens a TCP connection and says nothing. */
    Socket loiter(String from) throws IOException {
        Socket socket = PtTlsSocket.plain(port, from);
        open.add(socket);
        return socket;
    }

    PtTlsSocket loggedIn(String name) {
        enroll(name, PASSWORD, false);
        PtTlsSocket socket = connect();
        assertThat(socket.logIn(name, PASSWORD)).isTrue();
        return socket;
    }

    /** A connection that has been told its first result. */
    PtTlsSocket assessed(String name) {
        PtTlsSocket socket = loggedIn(name);
        assess(socket, BatchType.CDATA);
        return socket;
    }

    /** Runs an assessment of one round, and returns what the validator was asked. */
    HeldValidators.Question assess(PtTlsSocket socket, BatchType type, PbMessage... messages) {
        send(socket, type, messages);
        HeldValidators.Question question = validators.next();
        question.allow();
        assertThat(receive(socket).type()).isEqualTo(BatchType.RESULT);
        return question;
    }

    double ended(DisconnectCause cause) {
        return metrics.counter("muster.pttls.disconnects", "cause", cause.label())
                .count();
    }

    double gauge(String name, String... tags) {
        return metrics.get("muster.pttls." + name).tags(tags).gauge().value();
    }

    static void send(PtTlsSocket socket, BatchType type, PbMessage... messages) {
        socket.send(PtTlsSocket.BATCH, batch(type, messages));
    }

    static byte[] batch(BatchType type, PbMessage... messages) {
        return new Batch(Role.CLIENT, type, List.of(messages)).encode().toArray();
    }

    static Batch receive(PtTlsSocket socket) {
        return Batch.decode(Bytes.wrap(socket.receive().orElseThrow().value()));
    }

    /** Blocks until the server has sent CLOSE and hung up, and returns its reason. */
    static String awaitClose(PtTlsSocket socket) {
        Batch batch = receive(socket);
        assertThat(batch.type()).isEqualTo(BatchType.CLOSE);
        assertThat(socket.receive()).isEmpty();
        return batch.all(PbMessage.ReasonString.class).get(0).text();
    }

    static void eventually(ThrowingRunnable assertions) {
        Awaitility.await()
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(60))
                .untilAsserted(assertions);
    }
}

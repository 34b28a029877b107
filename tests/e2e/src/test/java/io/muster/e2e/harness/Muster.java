package io.muster.e2e.harness;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.embedded.internal.EmbeddedPostgres;
import io.muster.embedded.internal.Loopback;
import io.muster.testing.Outside;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** A {@code muster up} on free ports, seen from outside. */
public final class Muster implements AutoCloseable {
    public static final Path LAUNCHER = Outside.project().resolve("muster");
    static final String RUNNING = System.getProperty("muster.running");
    private static Muster shared;

    private Path launcher;
    private final Path data;
    private final int httpPort;
    private final int ptTlsPort;
    private final int radiusPort;
    private final int kafkaPort;
    private final Broker broker;
    private Child process;

    /** Not yet started. */
    public Muster(Path launcher, Path data) {
        this(launcher, data, listener -> Loopback.freePort());
    }

    private Muster(Path launcher, Path data, ToIntFunction<String> ports) {
        this.launcher = launcher;
        this.data = data;
        httpPort = ports.applyAsInt("url");
        ptTlsPort = ports.applyAsInt("ptTls");
        radiusPort = ports.applyAsInt("radius");
        kafkaPort = ports.applyAsInt("kafka");
        broker = new Broker(Loopback.HOST + ":" + kafkaPort);
    }

    /**
     * The instance that most tests use, one after the other. Keep to endpoints of your own ({@link Scratch#name}), and
     * put the policy back ({@link #usePolicy}). While working on a test, {@code -Dmuster.running=DIR} takes the scratch
     * instance that runs in that data directory instead.
     */
    public static synchronized Muster shared() {
        if (RUNNING != null) {
            shared = shared == null ? runningIn(Path.of(RUNNING)) : shared;
            return shared;
        }
        if (shared == null) {
            shared = new Muster(LAUNCHER, Scratch.directory("shared-data"));
            Map<String, String> environment = new HashMap<>(shared.advisoryFeedSettings());
            environment.put("MUSTER_WEBHOOKS_ALLOW", "http://127.0.0.1:*");
            environment.put("MUSTER_STORE_RETENTION_INTERVAL", "PT1S");
            environment.put("MUSTER_RADIUS_CLIENTS_LEGACY_ADDRESSES", "127.0.0.2");
            environment.put("MUSTER_RADIUS_CLIENTS_LEGACY_SECRET", "legacy-secret");
            environment.put("MUSTER_RADIUS_CLIENTS_LEGACY_UNSIGNED", "true");
            shared.start(environment, "--no-agent");
        }
        shared.process.awaitOutput("Muster is ready");
        return shared;
    }

    /** Starts it, or starts it again, and waits until it is ready. */
    public Muster start(Map<String, String> environment, String... options) {
        process = Child.start(data.getParent(), environment, command(options));
        process.awaitOutput("Muster is ready");
        return this;
    }

    /** Takes another build's launcher for every later start and client command. */
    public Muster useLauncher(Path other) {
        launcher = other;
        return this;
    }

    /** The command that starts it. */
    public List<Object> command(String... options) {
        List<Object> command = new ArrayList<>(List.of(launcher, "up", "--data", data));
        command.addAll(List.of("--http-port", httpPort, "--pt-tls-port", ptTlsPort));
        command.addAll(List.of("--radius-port", radiusPort, "--kafka-port", kafkaPort));
        command.addAll(List.of(options));
        return command;
    }

    public Child process() {
        return process;
    }

    public Path data() {
        return data;
    }

    public String url() {
        return "http://" + Loopback.HOST + ":" + httpPort;
    }

    public int ptTlsPort() {
        return ptTlsPort;
    }

    public int radiusPort() {
        return radiusPort;
    }

    public Path ca() {
        return data.resolve("ca.pem");
    }

    public String token() {
        return read("admin.token");
    }

    public String radiusSecret() {
        return read("radius.secret");
    }

    /** The file that the shared instance imports advisories from, every second. */
    public Path advisoryFeed() {
        return data.resolveSibling(data.getFileName() + "-advisories.json");
    }

    private Map<String, String> advisoryFeedSettings() {
        try {
            Files.writeString(advisoryFeed(), "{\"id\": \"NONE-1\", \"modified\": \"2020-01-01T00:00:00Z\"}");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Map.of("MUSTER_ADVISORIES_URLS", advisoryFeed().toUri().toString(), "MUSTER_ADVISORIES_REFRESH", "1s");
    }

    /** Imports an advisory of today for Debian 12, without which its feed would count as out of date. */
    public void freshenAdvisories() {
        api().post("/advisories/import", """
                {"id": "TEST-fresh", "modified": "%s", "affected": [{
                  "package": {"ecosystem": "Debian:12", "name": "freshly-advised"}, "versions": ["1"]}]}
                """.formatted(Instant.now())).expect(200);
    }

    public Broker broker() {
        return broker;
    }

    /** The routes under /api/v1, as the administrator. */
    public Api api() {
        return anonymous().as(token());
    }

    public Api anonymous() {
        return new Api(url() + "/api/v1");
    }

    /** Returns the password. */
    public String enroll(String endpoint) {
        return api().post("/enrollments", Map.of("endpoint", endpoint))
                .expect(201)
                .json()
                .path("password")
                .asText();
    }

    /** Returns the new version. */
    public long setPolicy(String yaml) {
        return api().with("Content-Type", "application/yaml")
                .put("/policy", yaml)
                .expect(200)
                .json()
                .path("version")
                .asLong();
    }

    /** Sets a policy until the result is closed, and then the default one. */
    public PolicyInUse usePolicy(String yaml) {
        return new PolicyInUse(this, setPolicy(yaml));
    }

    /** Starts a client command against this instance. */
    public Child cli(Object... arguments) {
        List<Object> command = new ArrayList<>(List.of(launcher));
        command.addAll(List.of(arguments));
        return Child.start(data.getParent(), Map.of("MUSTER_DATA", data.toString()), command);
    }

    /** For what no route shows. */
    public Connection database() throws SQLException {
        String port = read("postgres/data/postmaster.pid").split("\n")[3];
        return DriverManager.getConnection(
                "jdbc:postgresql://" + Loopback.HOST + ":" + port + "/postgres",
                EmbeddedPostgres.USER,
                read("postgres/password"));
    }

    @Override
    public void close() {
        if (process != null) {
            process.close();
        }
    }

    private static Muster runningIn(Path data) {
        try {
            JsonNode instance = Api.JSON.readTree(data.resolve("instance.json").toFile());
            return new Muster(
                    LAUNCHER,
                    data,
                    listener ->
                            Integer.parseInt(instance.path(listener).asText().replaceAll(".*:", "")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String read(String file) {
        try {
            return Files.readString(data.resolve(file)).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public record PolicyInUse(Muster muster, long version) implements AutoCloseable {
        @Override
        public void close() {
            muster.setPolicy("{}");
        }
    }
}

package io.muster.bench.site;

import io.muster.embedded.internal.EmbeddedPostgres;
import io.muster.embedded.internal.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** {@code ./muster up}, just as a user starts it. */
public final class OneProcess implements Site {
    private final Path home;
    private final Door door = new Door(Loopback.freePort(), Loopback.freePort());
    private final int kafkaPort = Loopback.freePort();
    private final Server server;
    private final Rest api;
    private final String radiusSecret;

    /** Blocks until it is ready. */
    public OneProcess(Workspace workspace, String name) throws Exception {
        home = workspace.fresh(name);
        int httpPort = Loopback.freePort();
        List<String> command = List.of(
                workspace.checkout().resolve("muster").toString(),
                "up",
                "--no-agent",
                "--data=.",
                "--http-port=" + httpPort,
                "--pt-tls-port=" + door.ptTls(),
                "--radius-port=" + door.radius(),
                "--kafka-port=" + kafkaPort);
        String options = System.getenv().getOrDefault("MUSTER_JAVA_OPTS", "") + " "
                + String.join(" ", workspace.recording(Path.of(""), "up"));
        Map<String, String> environment = Map.of(
                "MUSTER_NO_BUILD", "1", "MUSTER_JAVA_OPTS", options, "JAVA_HOME", System.getProperty("java.home"));
        server = new Server("up", home, command, environment);
        start();
        api = new Rest("http://" + Loopback.HOST + ":" + httpPort, read("admin.token"));
        radiusSecret = read("radius.secret");
    }

    /** Stops it, and returns how long it takes to be ready again. */
    public Duration restart() throws Exception {
        server.close();
        Path recording = home.resolve("up.jfr");
        if (Files.exists(recording)) {
            Files.move(recording, home.resolve("up-before-restart.jfr"));
        }
        long began = System.nanoTime();
        start();
        return Duration.ofNanos(System.nanoTime() - began);
    }

    @Override
    public Path home() {
        return home;
    }

    @Override
    public Rest api() {
        return api;
    }

    @Override
    public String kafka() {
        return Loopback.HOST + ":" + kafkaPort;
    }

    @Override
    public List<Door> doors() {
        return List.of(door);
    }

    @Override
    public String radiusSecret() {
        return radiusSecret;
    }

    @Override
    public Connection database() throws IOException, SQLException {
        String url = "jdbc:postgresql://" + Loopback.HOST + ":" + postmaster().get(3) + "/postgres";
        return DriverManager.getConnection(url, EmbeddedPostgres.USER, read("postgres/password"));
    }

    @Override
    public List<ProcessHandle> processes() throws IOException {
        return Stream.concat(
                        Stream.of(server.handle()),
                        ProcessHandle.of(Long.parseLong(postmaster().get(0))).stream())
                .toList();
    }

    @Override
    public ProcessHandle gateway() {
        return server.handle();
    }

    @Override
    public void close() {
        server.close();
    }

    private void start() throws Exception {
        server.start().awaitOutput("Muster is ready");
    }

    /** Its first line is the process ID, and its fourth the port. */
    private List<String> postmaster() throws IOException {
        return Files.readAllLines(home.resolve("postgres/data/postmaster.pid"));
    }

    private String read(String file) throws IOException {
        return Files.readString(home.resolve(file)).strip();
    }
}

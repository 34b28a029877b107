package io.muster.bench.site;

import io.muster.embedded.internal.EmbeddedPostgres;
import io.muster.embedded.internal.Loopback;
import io.muster.local.internal.Authority;
import io.muster.runtime.internal.http.Secrets;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Muster as production runs it: every broker and every replica of a service in a process of its own. */
public final class Cluster implements Site {
    private final Workspace workspace;
    private final Path home;
    private final List<Integer> brokerPorts;
    private final List<Server> brokers;
    private final List<Replica> replicas = new ArrayList<>();
    private final List<Door> doors = new CopyOnWriteArrayList<>();
    private final int storePort = Loopback.freePort();
    private final int databasePort = Loopback.freePort();
    private final String adminToken = Secrets.generate();
    private final String serviceToken = Secrets.generate();
    private final String webhooksKey = Secrets.generate();
    private final String radiusSecret = Secrets.generate();
    private volatile @Nullable EmbeddedPostgres postgres;

    private record Replica(Kind kind, Server server, Rest http) {}

    /** Nothing runs until {@link #start}. */
    public Cluster(Workspace workspace, String name, int brokerCount) throws IOException {
        this.workspace = workspace;
        home = workspace.fresh(name);
        brokerPorts = Stream.generate(Loopback::freePort).limit(brokerCount).toList();
        brokers = BrokerProcess.cluster(workspace, home, brokerPorts);
        Runtime.getRuntime().addShutdownHook(new Thread(this::stopDatabase));
    }

    /** Starts the brokers, a replica for each entry and, if a store is among them, the database. Blocks until ready. */
    public void start(List<Kind> kinds) throws Exception {
        Authority.open(home)
                .issueServer(List.of(Loopback.HOST), home.resolve("server.pem"), home.resolve("server.key"));
        for (Server broker : brokers) {
            broker.start();
        }
        if (kinds.contains(Kind.INVENTORY_STORE)) {
            startDatabase();
        }
        for (Server broker : brokers) {
            awaitReady(broker);
        }
        for (Kind kind : kinds) {
            add(kind);
        }
        for (Replica replica : replicas) {
            awaitReady(replica.server());
        }
    }

    /** Starts one more replica, without waiting for it. */
    public Server add(Kind kind) throws IOException {
        String name = kind.module() + "-" + (servers(kind).size() + 1);
        int port = kind == Kind.INVENTORY_STORE && servers(kind).isEmpty() ? storePort : Loopback.freePort();
        List<String> command = Workspace.java();
        command.addAll(workspace.options(home, name));
        command.addAll(List.of("-Dquarkus.http.host=" + Loopback.HOST, "-Dquarkus.http.port=" + port, "-jar"));
        command.add(workspace
                .checkout()
                .resolve(kind.module() + "/target/quarkus-app/quarkus-run.jar")
                .toString());
        Server server = new Server(name, home, command, environment(kind, name));
        replicas.add(new Replica(kind, server, http(port)));
        return server.start();
    }

    public void awaitReady(Server server) throws Exception {
        if (brokers.contains(server)) {
            server.awaitOutput(BrokerProcess.READY);
        }
        for (Replica replica : replicas) {
            if (replica.server().equals(server)) {
                server.await(replica.http()::isReady);
            }
        }
    }

    public List<Server> brokers() {
        return brokers;
    }

    public List<Server> servers(Kind kind) {
        return replicas.stream()
                .filter(replica -> replica.kind() == kind)
                .map(Replica::server)
                .toList();
    }

    public void startDatabase() throws IOException, InterruptedException {
        postgres = EmbeddedPostgres.start(home.resolve("postgres"), databasePort);
    }

    /** SIGKILL to the server and all its backends. */
    public void killDatabase() throws IOException {
        ProcessHandle postmaster = postgres().postmaster().orElseThrow();
        List<ProcessHandle> backends = postmaster.descendants().toList();
        postmaster.destroyForcibly();
        backends.forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public Path home() {
        return home;
    }

    @Override
    public Rest api() {
        return http(storePort);
    }

    @Override
    public String kafka() {
        return brokerPorts.stream().map(port -> Loopback.HOST + ":" + port).collect(Collectors.joining(","));
    }

    @Override
    public List<Door> doors() {
        return List.copyOf(doors);
    }

    @Override
    public String radiusSecret() {
        return radiusSecret;
    }

    @Override
    public Connection database() throws IOException, SQLException {
        return DriverManager.getConnection(
                postgres().url(), EmbeddedPostgres.USER, postgres().password());
    }

    @Override
    public List<ProcessHandle> processes() throws IOException {
        List<ProcessHandle> processes = new ArrayList<>();
        brokers.forEach(broker -> processes.add(broker.handle()));
        replicas.forEach(replica -> processes.add(replica.server().handle()));
        if (postgres != null) {
            postgres().postmaster().ifPresent(processes::add);
        }
        return processes;
    }

    @Override
    public ProcessHandle gateway() {
        return servers(Kind.GATEWAY).get(0).handle();
    }

    @Override
    public void close() {
        for (List<Server> tier : List.of(replicas.stream().map(Replica::server).toList(), brokers)) {
            tier.forEach(Server::signal);
            tier.forEach(Server::close);
        }
        stopDatabase();
    }

    private Map<String, String> environment(Kind kind, String name) throws IOException {
        Map<String, String> environment = new HashMap<>();
        environment.put("KAFKA_BOOTSTRAP_SERVERS", kafka());
        environment.put("MUSTER_KAFKA_PARTITIONS", brokers.size() == 1 ? "2" : "6");
        environment.put("MUSTER_ADMIN_TOKEN", adminToken);
        environment.put("MUSTER_SERVICE_TOKEN", serviceToken);
        environment.put("MUSTER_WEBHOOKS_KEY", webhooksKey);
        switch (kind) {
            case GATEWAY -> {
                Door door = new Door(Loopback.freePort(), Loopback.freePort());
                doors.add(door);
                environment.put("MUSTER_GATEWAY_HOST", Loopback.HOST);
                environment.put("MUSTER_GATEWAY_PT_TLS_PORT", Integer.toString(door.ptTls()));
                environment.put("MUSTER_GATEWAY_PT_TLS_CERTIFICATE", "server.pem");
                environment.put("MUSTER_GATEWAY_PT_TLS_KEY", "server.key");
                environment.put("MUSTER_RADIUS_HOST", Loopback.HOST);
                environment.put("MUSTER_RADIUS_PORT", Integer.toString(door.radius()));
                environment.put("MUSTER_RADIUS_SECRET", radiusSecret);
            }
            case VALIDATOR_WSH -> {}
            case VALIDATOR_SWIMA -> environment.put("MUSTER_SWIMA_STORE_URL", api().url());
            case SUBSCRIPTION_SERVICE -> {
                environment.put("MUSTER_STREAMS_STATE_DIR", name);
                environment.put("MUSTER_KAFKA_INSTANCE_ID", name);
            }
            case INVENTORY_STORE -> {
                environment.put("QUARKUS_DATASOURCE_JDBC_URL", postgres().url());
                environment.put("QUARKUS_DATASOURCE_USERNAME", EmbeddedPostgres.USER);
                environment.put("QUARKUS_DATASOURCE_PASSWORD", postgres().password());
            }
        }
        return environment;
    }

    private Rest http(int port) {
        return new Rest("http://" + Loopback.HOST + ":" + port, adminToken);
    }

    private EmbeddedPostgres postgres() {
        return Objects.requireNonNull(postgres, "This cluster has no store");
    }

    private synchronized void stopDatabase() {
        try {
            if (postgres != null) {
                postgres().close();
                postgres = null;
            }
        } catch (IOException e) {
            System.err.println("muster: PostgreSQL did not stop: " + e.getMessage());
        }
    }
}

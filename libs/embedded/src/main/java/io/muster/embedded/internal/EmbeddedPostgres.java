package io.muster.embedded.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** A real PostgreSQL server, durable, on a loopback port behind a password. */
public final class EmbeddedPostgres implements AutoCloseable {
    public static final String USER = "muster";

    private static final SecureRandom RANDOM = new SecureRandom();

    private final Path directory;
    private final Path data;
    private final Path binaries;
    private final PostgresUser user;
    private final int port;

    private EmbeddedPostgres(Path directory, Path binaries, PostgresUser user, int port) {
        this.directory = directory;
        this.data = directory.resolve("data");
        this.binaries = binaries;
        this.user = user;
        this.port = port;
    }

    /** Blocks until the server takes connections. The caller must be the only user of the directory. */
    public static EmbeddedPostgres start(Path directory, int port) throws IOException, InterruptedException {
        Path home = PrivateFiles.createDirectories(directory).toRealPath();
        if (!Files.exists(home.resolve("password"))) {
            byte[] password = new byte[24];
            RANDOM.nextBytes(password);
            PrivateFiles.write(home.resolve("password"), HexFormat.of().formatHex(password));
        }
        Path binaries = PostgresBinaries.install(home);
        EmbeddedPostgres server = new EmbeddedPostgres(home, binaries, PostgresUser.owning(home, binaries), port);
        if (Files.exists(server.data)) {
            server.stopIfRunning();
        } else {
            server.initialize();
        }
        server.launch();
        return server;
    }

    public String url() {
        return "jdbc:postgresql://" + Loopback.HOST + ":" + port + "/postgres";
    }

    public String password() throws IOException {
        return Files.readString(directory.resolve("password"));
    }

    /** The server's main process, while it runs. */
    public Optional<ProcessHandle> postmaster() throws IOException {
        Path file = data.resolve("postmaster.pid");
        List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of();
        // After a reboot the ID may be any other process's, and in a copied directory it is the original's.
        return lines.stream()
                .limit(1)
                .filter(line -> line.matches("[0-9]{1,18}"))
                .flatMap(line -> ProcessHandle.of(Long.parseLong(line)).stream())
                .filter(process -> process.info().commandLine().orElse("").endsWith("postgres -D " + data))
                .findFirst();
    }

    @Override
    public void close() throws IOException {
        try {
            stopIfRunning();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** A cluster that was only half made must not pass for one on the next start. */
    private void initialize() throws IOException, InterruptedException {
        Path draft = directory.resolve("initializing");
        PrivateFiles.deleteTree(draft);
        user.run(
                binaries.resolve("initdb").toString(),
                "--pgdata=" + draft,
                "--username=" + USER,
                "--pwfile=" + directory.resolve("password"),
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8");
        Files.writeString(draft.resolve("postgresql.conf"), "include 'muster.conf'\n");
        Files.move(draft, data, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Also at start: the server outlives a Muster that was killed. */
    private void stopIfRunning() throws IOException, InterruptedException {
        if (postmaster().isPresent()) {
            control("stop", "--mode=fast");
        }
        Files.deleteIfExists(data.resolve("postmaster.pid"));
    }

    private void launch() throws IOException, InterruptedException {
        Files.writeString(data.resolve("muster.conf"), """
                # Written at each start. Put your own settings in postgresql.conf, below its include.
                listen_addresses = '%s'
                port = %d
                unix_socket_directories = ''
                fsync = on
                synchronous_commit = on
                dynamic_shared_memory_type = mmap
                timezone = 'UTC'
                log_checkpoints = off
                """.formatted(Loopback.HOST, port));
        control("start", "--log=postgres.log");
    }

    private void control(String action, String option) throws IOException, InterruptedException {
        user.run(
                binaries.resolve("pg_ctl").toString(), action, option, "--pgdata=" + data, "--timeout=300", "--silent");
    }
}

package io.muster.store.support.database;

import io.muster.embedded.internal.EmbeddedPostgres;
import io.muster.embedded.internal.Loopback;
import io.muster.embedded.internal.PrivateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.postgresql.ds.PGSimpleDataSource;

/** Databases on one real PostgreSQL server, which starts with the first and stops with the JVM. */
public final class TestDatabase {
    private static final String TEMPLATE = "migrated";
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final EmbeddedPostgres SERVER = start();

    static {
        execute("CREATE DATABASE " + TEMPLATE);
        Flyway.configure().dataSource(source(TEMPLATE)).load().migrate();
    }

    private TestDatabase() {}

    /** A new database with all migrations. */
    public static Database create() {
        return new Database(migrated());
    }

    /** A new database with all migrations. */
    public static DataSource migrated() {
        return copy(TEMPLATE);
    }

    /** A new database with no tables. */
    public static DataSource empty() {
        return copy("template1");
    }

    private static DataSource copy(String template) {
        String name = "test" + COUNT.incrementAndGet();
        execute("CREATE DATABASE " + name + " TEMPLATE " + template);
        return source(name);
    }

    private static DataSource source(String name) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(SERVER.url());
        source.setDatabaseName(name);
        source.setUser(EmbeddedPostgres.USER);
        try {
            source.setPassword(SERVER.password());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return source;
    }

    private static void execute(String command) {
        try (Connection connection = source("postgres").getConnection();
                var statement = connection.createStatement()) {
            statement.execute(command);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static EmbeddedPostgres start() {
        try {
            Path directory = Files.createTempDirectory("muster-store-test");
            EmbeddedPostgres server = EmbeddedPostgres.start(directory, Loopback.freePort());
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, directory)));
            return server;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("PostgreSQL did not start", e);
        }
    }

    private static void stop(EmbeddedPostgres server, Path directory) {
        try {
            server.close();
            PrivateFiles.deleteTree(directory);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

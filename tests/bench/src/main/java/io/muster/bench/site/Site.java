package io.muster.bench.site;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** A running Muster, as its clients see it. All of its ports are on loopback. */
public interface Site extends AutoCloseable {
    /** One gateway's ports. */
    record Door(int ptTls, int radius) {}

    /** Holds its logs and {@code ca.pem}. */
    Path home();

    Rest api();

    String kafka();

    List<Door> doors();

    String radiusSecret();

    Connection database() throws IOException, SQLException;

    /** Every server, the broker and the database included. */
    List<ProcessHandle> processes() throws IOException;

    /** The process that holds the first door. */
    ProcessHandle gateway();

    @Override
    void close() throws IOException;
}

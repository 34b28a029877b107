package io.muster.store.database;

import io.muster.runtime.internal.kafka.UnavailableException;
import java.sql.SQLException;
import java.util.Set;

/** Tells a failure that the data caused from one that may pass. In doubt it is the latter, so that nothing is lost. */
final class Failures {
    /** SQLSTATE classes: data exception, integrity constraint violation, program limit exceeded. */
    private static final Set<String> CAUSED_BY_DATA = Set.of("22", "23", "54");

    private Failures() {}

    static RuntimeException of(SQLException e) {
        String state = String.valueOf(e.getSQLState());
        return CAUSED_BY_DATA.stream().anyMatch(state::startsWith)
                ? new IllegalArgumentException("PostgreSQL refused the data: " + e.getMessage(), e)
                : new UnavailableException("PostgreSQL failed: " + e.getMessage(), e);
    }
}

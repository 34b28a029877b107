package io.muster.store.support.database;

import io.muster.runtime.internal.kafka.UnavailableException;
import java.sql.SQLException;
import java.util.Set;
import org.jdbi.v3.core.JdbiException;

/** Tells a failure that the data caused from one that may pass. In doubt it is the latter, so that nothing is lost. */
final class Failures {
    /** SQLSTATE classes: data exception, integrity constraint violation, program limit exceeded. */
    private static final Set<String> CAUSED_BY_DATA = Set.of("22", "23", "54");

    private Failures() {}

    /** Jdbi's own exception is left out, because its message holds the statement's values. */
    static RuntimeException of(JdbiException e) {
        for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException failure) {
                return of(failure);
            }
        }
        return new IllegalStateException(String.valueOf(e.getMessage()).replaceFirst("(?s) \\[statement:.*", ""));
    }

    static RuntimeException of(SQLException e) {
        String state = String.valueOf(e.getSQLState());
        return CAUSED_BY_DATA.stream().anyMatch(state::startsWith)
                ? new IllegalArgumentException("PostgreSQL refused the data: " + e.getMessage(), e)
                : new UnavailableException("PostgreSQL failed: " + e.getMessage(), e);
    }
}

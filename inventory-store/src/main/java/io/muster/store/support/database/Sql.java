package io.muster.store.support.database;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * The statements of one transaction. An argument is a string, number, boolean, {@code byte[]}, {@link Instant} or
 * null, or an array of strings, ints, longs, booleans or {@code byte[]}.
 */
public final class Sql {
    private static final int ROWS_PER_FETCH = 2000;

    private final Handle handle;
    private final Connection connection;

    Sql(Handle handle) {
        this.handle = handle;
        this.connection = handle.getConnection();
    }

    /** A statement whose parameters are written {@code :name}. */
    public Statement statement(String text) {
        return new Statement(handle, text);
    }

    /** Hands over the rows as they are fetched, so memory does not grow with their number. */
    public void each(String query, Consumer<Row> action, @Nullable Object... arguments) {
        try (PreparedStatement statement = connection.prepareStatement(query)) {
            bind(statement, arguments);
            statement.setFetchSize(ROWS_PER_FETCH);
            try (ResultSet rows = statement.executeQuery()) {
                Row row = new Row(rows);
                while (rows.next()) {
                    action.accept(row);
                }
            }
        } catch (SQLException e) {
            throw Failures.of(e);
        }
    }

    public <T> List<T> list(String query, Function<Row, T> mapper, @Nullable Object... arguments) {
        List<T> values = new ArrayList<>();
        each(query, row -> values.add(mapper.apply(row)), arguments);
        return values;
    }

    public <T> Optional<T> first(String query, Function<Row, T> mapper, @Nullable Object... arguments) {
        return list(query, mapper, arguments).stream().findFirst();
    }

    /** The number in the first column of the first row, or 0 when there is none. */
    public long count(String query, @Nullable Object... arguments) {
        return first(query, Row::firstNumber, arguments).orElse(0L);
    }

    /** Returns how many rows it changed. */
    public int update(String command, @Nullable Object... arguments) {
        try (PreparedStatement statement = connection.prepareStatement(command)) {
            bind(statement, arguments);
            return statement.executeUpdate();
        } catch (SQLException e) {
            throw Failures.of(e);
        }
    }

    /** Runs the command once for each array of arguments, without a round trip for each. */
    public void batch(String command, List<@Nullable Object[]> rows) {
        if (rows.isEmpty()) {
            return;
        }
        try (PreparedStatement statement = connection.prepareStatement(command)) {
            for (@Nullable Object[] arguments : rows) {
                bind(statement, arguments);
                statement.addBatch();
            }
            statement.executeBatch();
        } catch (SQLException e) {
            throw Failures.of(e);
        }
    }

    /** One array of arguments for {@link #batch}. */
    public static @Nullable Object[] row(@Nullable Object... arguments) {
        return arguments;
    }

    /** Runs the action once the transaction has committed, and not at all if it does not. */
    public void afterCommit(Runnable action) {
        handle.afterCommit(action);
    }

    /** Waits for the lock of this name, among all replicas, and holds it until the transaction ends. */
    public void lock(String name) {
        statement("SELECT pg_advisory_xact_lock(hashtextextended(:name, 0))")
                .bind("name", "muster." + name)
                .each(row -> {});
    }

    /** Like {@link #lock}, but any number of transactions can share it. It keeps out only those that call that. */
    public void lockShared(String name) {
        statement("SELECT pg_advisory_xact_lock_shared(hashtextextended(:name, 0))")
                .bind("name", "muster." + name)
                .each(row -> {});
    }

    /** Like {@link #lock}, but returns false at once when another transaction has it. */
    public boolean tryLock(String name) {
        return statement("SELECT pg_try_advisory_xact_lock(hashtextextended(:name, 0))::integer")
                        .bind("name", "muster." + name)
                        .count()
                == 1;
    }

    private static void bind(PreparedStatement statement, @Nullable Object[] arguments) throws SQLException {
        for (int i = 0; i < arguments.length; i++) {
            Object argument = arguments[i];
            statement.setObject(i + 1, argument instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : argument);
        }
    }
}

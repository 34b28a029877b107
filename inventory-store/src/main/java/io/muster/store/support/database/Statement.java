package io.muster.store.support.database;

import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.JdbiException;
import org.jdbi.v3.core.argument.Argument;
import org.jdbi.v3.core.statement.Query;
import org.jdbi.v3.core.statement.SqlStatement;
import org.jdbi.v3.core.statement.Update;
import org.jspecify.annotations.Nullable;

/** One statement with named parameters. To write many rows at once, bind their {@link Columns}. */
public final class Statement {
    private static final int ROWS_PER_FETCH = 2000;

    private final Handle handle;
    private final String text;
    private final Map<String, Argument> arguments = new HashMap<>();

    Statement(Handle handle, String text) {
        this.handle = handle;
        this.text = text;
    }

    /**
     * The value is a string, number, boolean, {@code byte[]}, {@link Instant} or null, or an array of strings, ints,
     * longs, booleans or {@code byte[]}.
     */
    public Statement bind(String name, @Nullable Object value) {
        // The driver sends arrays of primitives in binary, where Jdbi's own binding would box each element.
        Object converted = value instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : value;
        if (arguments.put(name, (position, statement, context) -> statement.setObject(position, converted)) != null) {
            throw new IllegalStateException("The parameter " + name + " is bound twice");
        }
        return this;
    }

    public Statement bind(Where where) {
        where.bindings().forEach(this::bind);
        return this;
    }

    /** Hands over the rows as they are fetched, so memory does not grow with their number. */
    public void each(Consumer<Row> action) {
        try (Query query = bound(handle.createQuery(text))) {
            query.setFetchSize(ROWS_PER_FETCH).scanResultSet((results, context) -> {
                var rows = results.get();
                Row row = new Row(rows);
                try {
                    while (rows.next()) {
                        action.accept(row);
                    }
                } catch (SQLException e) {
                    throw Failures.of(e);
                }
                return true;
            });
        } catch (JdbiException e) {
            throw Failures.of(e);
        }
    }

    public <T> List<T> list(Function<Row, T> mapper) {
        List<T> values = new ArrayList<>();
        each(row -> values.add(mapper.apply(row)));
        return values;
    }

    public <T> Optional<T> first(Function<Row, T> mapper) {
        return list(mapper).stream().findFirst();
    }

    /** Whether the query has a row. */
    public boolean exists() {
        return first(row -> true).isPresent();
    }

    /** The numbers in the first column. */
    public int[] integers() {
        return list(Row::firstNumber).stream().mapToInt(Math::toIntExact).toArray();
    }

    /** The number in the first column of the first row, or 0 when there is none. */
    public long count() {
        return first(Row::firstNumber).orElse(0L);
    }

    /** Returns how many rows it changed. */
    public int update() {
        try (Update update = bound(handle.createUpdate(text))) {
            return update.execute();
        } catch (JdbiException e) {
            throw Failures.of(e);
        }
    }

    private <S extends SqlStatement<S>> S bound(S statement) {
        arguments.forEach((name, argument) -> statement.bind(name, argument));
        return statement;
    }
}

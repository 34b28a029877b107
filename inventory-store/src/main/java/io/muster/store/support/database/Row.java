package io.muster.store.support.database;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The current row of a query, good only during the call that it is passed to. */
public final class Row {
    private final ResultSet rows;

    Row(ResultSet rows) {
        this.rows = rows;
    }

    public String text(String column) {
        return Objects.requireNonNull(textOrNull(column), column);
    }

    public @Nullable String textOrNull(String column) {
        return get(() -> rows.getString(column));
    }

    public List<String> texts(String column) {
        return get(() -> List.of((String[]) rows.getArray(column).getArray()));
    }

    public int integer(String column) {
        return get(() -> rows.getInt(column));
    }

    public @Nullable Integer integerOrNull(String column) {
        return get(() -> rows.getObject(column, Integer.class));
    }

    public long number(String column) {
        return get(() -> rows.getLong(column));
    }

    public boolean flag(String column) {
        return get(() -> rows.getBoolean(column));
    }

    public byte[] bytes(String column) {
        return Objects.requireNonNull(bytesOrNull(column), column);
    }

    public byte @Nullable [] bytesOrNull(String column) {
        return get(() -> rows.getBytes(column));
    }

    public Instant time(String column) {
        return Objects.requireNonNull(timeOrNull(column), column);
    }

    public @Nullable Instant timeOrNull(String column) {
        OffsetDateTime time = get(() -> rows.getObject(column, OffsetDateTime.class));
        return time == null ? null : time.toInstant();
    }

    long firstNumber() {
        return get(() -> rows.getLong(1));
    }

    private static <T> T get(Getter<T> getter) {
        try {
            return getter.get();
        } catch (SQLException e) {
            throw Failures.of(e);
        }
    }

    private interface Getter<T> {
        T get() throws SQLException;
    }
}

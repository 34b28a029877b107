package io.muster.store.support.database;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Rows as one array for each column, so that a statement with {@code unnest} takes any number of them. */
public final class Columns<T> {
    private final List<T> rows;

    public Columns(Collection<T> rows) {
        this.rows = List.copyOf(rows);
    }

    public int[] integers(ToIntFunction<T> field) {
        return rows.stream().mapToInt(field).toArray();
    }

    public long[] numbers(ToLongFunction<T> field) {
        return rows.stream().mapToLong(field).toArray();
    }

    public Boolean[] flags(Predicate<T> field) {
        return rows.stream().map(field::test).toArray(Boolean[]::new);
    }

    public String[] texts(Field<T, String> field) {
        return rows.stream().map(field::of).toArray(String[]::new);
    }

    /** To be cast to {@code bigint[]}, for {@code from_micros}. */
    public Long[] micros(Field<T, Instant> field) {
        return rows.stream().map(field::of).map(Columns::micros).toArray(Long[]::new);
    }

    public byte[][] bytes(Field<T, ByteBuffer> field) {
        byte[][] values = new byte[rows.size()][];
        for (int i = 0; i < values.length; i++) {
            ByteBuffer value = field.of(rows.get(i));
            if (value != null) {
                values[i] = new byte[value.remaining()];
                value.duplicate().get(values[i]);
            }
        }
        return values;
    }

    private static @Nullable Long micros(@Nullable Instant time) {
        return time == null ? null : Math.multiplyExact(time.getEpochSecond(), 1_000_000) + time.getNano() / 1000;
    }

    /** A column that may be null. */
    public interface Field<T, V> {
        @Nullable
        V of(T row);
    }
}

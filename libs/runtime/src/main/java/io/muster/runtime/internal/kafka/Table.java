package io.muster.runtime.internal.kafka;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The latest value of each key of a compacted topic, kept current in memory. */
public final class Table<T> implements Follower {
    private final Map<String, T> rows;
    private final Follower follower;

    Table(Map<String, T> rows, Follower follower) {
        this.rows = Collections.unmodifiableMap(rows);
        this.follower = follower;
    }

    public Optional<T> get(String key) {
        return Optional.ofNullable(rows.get(key));
    }

    /** A live view. */
    public Map<String, T> rows() {
        return rows;
    }

    @Override
    public CompletableFuture<Void> catchUp() {
        return follower.catchUp();
    }
}

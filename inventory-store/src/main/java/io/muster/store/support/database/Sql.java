package io.muster.store.support.database;

import org.jdbi.v3.core.Handle;

/** The statements of one transaction. */
public final class Sql {
    private final Handle handle;

    Sql(Handle handle) {
        this.handle = handle;
    }

    /** A statement whose parameters are written {@code :name}. */
    public Statement statement(String text) {
        return new Statement(handle, text);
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
}

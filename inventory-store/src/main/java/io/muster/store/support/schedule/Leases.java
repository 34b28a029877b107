package io.muster.store.support.schedule;

import io.muster.store.support.database.Database;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * The leases of this replica. Its statements commit by themselves, so a replica that is paused never holds a lock on a
 * lease.
 */
@Singleton
final class Leases {
    private static final Duration TERM = Duration.ofSeconds(10);

    private record Held(Set<String> names, long untilNanos) {}

    private final Database database;
    private final String holder;
    private final Duration term;
    private volatile Held held = new Held(Set.of(), 0);

    /** A replica that keeps its name across restarts has its former leases back at once, even after a kill. */
    @Inject
    Leases(Database database, @ConfigProperty(name = "muster.kafka.instance-id") Optional<String> instanceId) {
        this(database, instanceId.orElseGet(() -> UUID.randomUUID().toString()), TERM);
    }

    Leases(Database database, String holder, Duration term) {
        this.database = database;
        this.holder = holder;
        this.term = term;
    }

    /** Extends those of these leases that this replica has, and takes those that are free or have expired. Blocks. */
    void acquire(Collection<String> names) {
        // Counted from before the statement, so a lease ends here no later than in the database.
        long until = System.nanoTime() + term.toNanos();
        // All replicas lock the rows in the same order, so they cannot deadlock.
        var granted = database.autoCommit(sql -> sql.statement("""
                        INSERT INTO lease AS l (name, holder, expires_at)
                        SELECT name, :holder, now() + :millis * interval '1 ms'
                        FROM unnest(:names::text[]) AS name ORDER BY name COLLATE "C"
                        ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, expires_at = excluded.expires_at
                        WHERE l.holder = excluded.holder OR l.expires_at <= now()
                        RETURNING name
                        """)
                .bind("holder", holder)
                .bind("millis", term.toMillis())
                .bind("names", names.toArray(String[]::new))
                .list(row -> row.text("name")));
        held = new Held(Set.copyOf(granted), until);
    }

    /** Does not ask the database. */
    boolean holds(String name) {
        Held now = held;
        return now.names().contains(name) && System.nanoTime() - now.untilNanos() < 0;
    }

    /** Lets other replicas take all of this one's leases at once. Blocks. */
    void release() {
        held = new Held(Set.of(), 0);
        database.autoCommit(sql -> sql.statement("""
                        DELETE FROM lease
                        WHERE name IN (SELECT name FROM lease WHERE holder = :holder ORDER BY name FOR UPDATE)
                        """).bind("holder", holder).update());
    }
}

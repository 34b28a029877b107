package io.muster.store.ingest.roster;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The endpoints of one batch, which cannot be deleted until its transaction ends. Every transaction takes its row locks
 * in one order, so that none waits for another in a circle: endpoints, inventories, software, contents, holders. IDs
 * are {@link StoredText#key keys}.
 */
public final class LockedEndpoints {
    private final Sql sql;
    private final String mode;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Map<String, Instant> deletions;

    private LockedEndpoints(Sql sql, Collection<String> ids, String mode) {
        this.sql = sql;
        this.mode = mode;
        lock(ids);
        deletions = readDeletions(ids);
    }

    /** The writer of reports goes on to lock inventories, so it and the writer of verdicts run side by side. */
    public static LockedEndpoints forReports(Sql sql, Collection<String> ids) {
        LegacyLocks.inventories(sql);
        return new LockedEndpoints(sql, ids, "KEY SHARE");
    }

    /** It also keeps out a former owner of the partition that is still writing. */
    public static LockedEndpoints forVerdicts(Sql sql, Collection<String> ids) {
        LegacyLocks.verdicts(sql);
        return new LockedEndpoints(sql, ids, "NO KEY UPDATE");
    }

    /**
     * Keeps all writers from one endpoint, and returns its number. If it has no row, it gets an empty one that the
     * caller must delete: a writer that adds the endpoint meanwhile waits for that row.
     */
    public static int forDeletion(Sql sql, String id) {
        LegacyLocks.inventories(sql);
        LegacyLocks.verdicts(sql);
        Optional<Integer> number = Optional.empty();
        while (number.isEmpty()) {
            // The negative number leaves no gap in the real ones.
            sql.statement("""
                    INSERT INTO endpoint (no, id, first_seen) OVERRIDING SYSTEM VALUE
                    VALUES (-pg_backend_pid(), :id, now()) ON CONFLICT (id) DO NOTHING
                    """).bind("id", id).update();
            number = sql.statement("SELECT no FROM endpoint WHERE id = :id FOR UPDATE")
                    .bind("id", id)
                    .first(row -> row.integer("no"));
        }
        return number.get();
    }

    public boolean knows(String id) {
        return numbers.containsKey(id);
    }

    public boolean deletedSince(String id, Instant time) {
        Instant deletedAt = deletions.get(id);
        return deletedAt != null && !deletedAt.isBefore(time);
    }

    /** Adds those that are new, each with the time when it was first seen. */
    public void admit(Map<String, Instant> firstSeen) {
        Map<String, Instant> added = new TreeMap<>();
        firstSeen.forEach((id, time) -> {
            if (!knows(id)) {
                added.put(id, time);
            }
        });
        if (added.isEmpty()) {
            return;
        }
        var rows = new Columns<>(added.entrySet());
        sql.statement("""
                        INSERT INTO endpoint (id, first_seen)
                        SELECT unnest(:ids::text[]), from_micros(unnest(:times::bigint[]))
                        ON CONFLICT (id) DO NOTHING
                        """)
                .bind("ids", rows.texts(Map.Entry::getKey))
                .bind("times", rows.micros(Map.Entry::getValue))
                .update();
        lock(added.keySet());
        // These had no row to lock when the deletions were first read.
        if (!numbers.keySet().containsAll(added.keySet())
                || !deletions
                        .entrySet()
                        .containsAll(readDeletions(added.keySet()).entrySet())) {
            throw new UnavailableException("An endpoint was deleted while its batch was written.");
        }
    }

    public int number(String id) {
        Integer number = numbers.get(id);
        if (number == null) {
            throw new IllegalStateException("The endpoint has not been admitted");
        }
        return number;
    }

    private void lock(Collection<String> ids) {
        sql.statement("SELECT id, no FROM endpoint WHERE id = ANY (:ids) ORDER BY id FOR " + mode)
                .bind("ids", ids.toArray(String[]::new))
                .each(row -> numbers.put(row.text("id"), row.integer("no")));
    }

    private Map<String, Instant> readDeletions(Collection<String> ids) {
        Map<String, Instant> found = new HashMap<>();
        sql.statement("SELECT id, deleted_at, barred FROM deleted_endpoint WHERE id = ANY (:ids)")
                .bind("ids", ids.toArray(String[]::new))
                .each(row -> found.put(row.text("id"), row.flag("barred") ? Instant.MAX : row.time("deleted_at")));
        return found;
    }
}

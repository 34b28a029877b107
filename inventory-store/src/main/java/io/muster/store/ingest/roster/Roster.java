package io.muster.store.ingest.roster;

import io.muster.runtime.internal.http.Problem;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Gives endpoints the dense numbers by which the other tables name them. */
public final class Roster {
    /** When the endpoint {@code e}, whose inventory is {@code i}, last gave a sign of life. */
    public static final String LAST_SEEN =
            "greatest(e.first_seen, i.reported_at, (SELECT max(heard_at) FROM latest_verdict WHERE endpoint_no = e.no))";

    private final Sql sql;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Map<String, Instant> deletions = new HashMap<>();

    /** Reads what is known of these IDs, which are {@link StoredText#key keys}. */
    public Roster(Sql sql, Collection<String> ids) {
        this.sql = sql;
        readNumbers(ids);
        sql.each(
                "SELECT * FROM deleted_endpoint WHERE id = ANY (?)",
                row -> deletions.put(row.text("id"), row.flag("barred") ? Instant.MAX : row.time("deleted_at")),
                (Object) ids.toArray(String[]::new));
    }

    public static Optional<Integer> find(Sql sql, String id) {
        return sql.first("SELECT no FROM endpoint WHERE id = ?", row -> row.integer("no"), StoredText.key(id));
    }

    /** The endpoint's number, or a 404. */
    public static int require(Sql sql, String id) {
        return find(sql, id).orElseThrow(() -> unknown(id));
    }

    public static Problem unknown(String id) {
        return Problem.notFound("No endpoint '" + id + "' has been assessed.");
    }

    public static Map<Integer, String> ids(Sql sql, IntStream numbers) {
        Map<Integer, String> ids = new HashMap<>();
        sql.each(
                "SELECT no, id FROM endpoint WHERE no = ANY (?)",
                row -> ids.put(row.integer("no"), row.text("id")),
                numbers.distinct().toArray());
        return ids;
    }

    /** Drops whatever arrives for a deleted endpoint, whose connection may outlive it by a moment. */
    public static void bar(Sql sql, String id) {
        sql.update("UPDATE deleted_endpoint SET barred = true WHERE id = ?", id);
    }

    public static void unbar(Sql sql, String id) {
        sql.update(
                "UPDATE deleted_endpoint SET barred = false, deleted_at = greatest(deleted_at, ?) WHERE id = ? AND barred",
                Instant.now(),
                id);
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
        // In order, so that the writers of reports and of verdicts cannot wait for each other in a circle.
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
        sql.update("""
                INSERT INTO endpoint (id, first_seen) SELECT unnest(?::text[]), from_micros(unnest(?::bigint[]))
                ON CONFLICT (id) DO NOTHING
                """, rows.texts(Map.Entry::getKey), rows.micros(Map.Entry::getValue));
        readNumbers(added.keySet());
    }

    public int number(String id) {
        Integer number = numbers.get(id);
        if (number == null) {
            throw new IllegalStateException("The endpoint has not been admitted");
        }
        return number;
    }

    private void readNumbers(Collection<String> ids) {
        sql.each(
                "SELECT id, no FROM endpoint WHERE id = ANY (?)",
                row -> numbers.put(row.text("id"), row.integer("no")),
                (Object) ids.toArray(String[]::new));
    }
}

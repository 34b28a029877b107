package io.muster.store.control.rejudging;

import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** The endpoints that await a new verdict. Adding one that is already there makes it be asked for afresh. */
final class Backlog {
    /** Held by whoever changes many rows, or {@link Progress}. */
    static final String LOCK = "rejudging";

    /** A request that is unanswered for this long is sent again, at doubling intervals up to 32 times this. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final String INSERT = "INSERT INTO rejudging (endpoint_no, validator, due_at) ";
    private static final String AFRESH = """
             ON CONFLICT (endpoint_no, validator) DO UPDATE
            SET due_at = least(rejudging.due_at, excluded.due_at), asked_at = NULL, attempts = 0
            """;

    /** An endpoint whose turn has come. */
    record Entry(int number, String id, boolean hasInventory) {}

    private Backlog() {}

    static void add(Sql sql, String validator, Collection<String> endpoints, Instant due) {
        if (!endpoints.isEmpty()) {
            sql.update(
                    INSERT + "SELECT no, ?, ? FROM endpoint WHERE id = ANY (?)" + AFRESH,
                    validator,
                    due,
                    endpoints.toArray(String[]::new));
        }
    }

    /** Adds every endpoint that the validator has judged. */
    static void addAll(Sql sql, String validator, Instant due) {
        sql.update(
                INSERT + "SELECT endpoint_no, validator, ? FROM latest_verdict WHERE validator = ?" + AFRESH,
                due,
                validator);
    }

    static long endpoints(Sql sql) {
        return sql.count("SELECT count(DISTINCT endpoint_no) FROM rejudging");
    }

    static boolean isEmpty(Sql sql) {
        return sql.count("SELECT 1 FROM rejudging LIMIT 1") == 0;
    }

    static void dropAnswered(Sql sql) {
        sql.update("""
                DELETE FROM rejudging r USING latest_verdict l
                WHERE r.asked_at IS NOT NULL AND l.endpoint_no = r.endpoint_no AND l.validator = r.validator
                  AND l.time >= r.asked_at
                """);
    }

    /** As many as may be asked for before the validator has {@code window} requests to answer. They stay locked. */
    static List<Entry> due(Sql sql, String validator, int window, Instant now) {
        long open = sql.count(
                "SELECT count(*) FROM rejudging WHERE validator = ? AND asked_at > ?", validator, now.minus(PATIENCE));
        return sql.list(
                """
                SELECT e.no, e.id, EXISTS (SELECT 1 FROM inventory i WHERE i.endpoint_no = e.no) AS has_inventory
                FROM rejudging r JOIN endpoint e ON e.no = r.endpoint_no
                WHERE r.validator = ? AND r.due_at <= ? ORDER BY r.due_at LIMIT ? FOR UPDATE OF r
                """,
                row -> new Entry(row.integer("no"), row.text("id"), row.flag("has_inventory")),
                validator,
                now,
                Math.max(0, window - open));
    }

    /** Notes for each endpoint the time that its verdict will bear. */
    static void asked(Sql sql, String validator, Map<Integer, Instant> times, Instant now) {
        if (times.isEmpty()) {
            return;
        }
        var rows = new Columns<>(times.entrySet());
        sql.update(
                """
                UPDATE rejudging r SET asked_at = from_micros(u.time), attempts = attempts + 1,
                    due_at = ?::timestamptz + make_interval(secs => ?::integer << least(attempts, 5))
                FROM unnest(?::integer[], ?::bigint[]) AS u (no, time) WHERE r.endpoint_no = u.no AND r.validator = ?
                """,
                now,
                PATIENCE.toSeconds(),
                rows.integers(Map.Entry::getKey),
                rows.micros(Map.Entry::getValue),
                validator);
    }

    static void postpone(Sql sql, String validator, int endpoint, Instant due) {
        sql.update("UPDATE rejudging SET due_at = ? WHERE endpoint_no = ? AND validator = ?", due, endpoint, validator);
    }

    static void drop(Sql sql, String validator, int endpoint) {
        sql.update("DELETE FROM rejudging WHERE endpoint_no = ? AND validator = ?", endpoint, validator);
    }
}

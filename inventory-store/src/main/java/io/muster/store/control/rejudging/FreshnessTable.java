package io.muster.store.control.rejudging;

import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sql;
import java.time.Instant;
import java.util.List;

/** When each endpoint's age is next checked. Lock a row here before the endpoint's rows of the {@link Backlog}. */
final class FreshnessTable {
    private static final String INSERT = "INSERT INTO freshness AS old (endpoint_no, check_at) ";
    private static final String BRING_FORWARD =
            " ON CONFLICT (endpoint_no) DO UPDATE SET check_at = least(old.check_at, excluded.check_at)";

    private FreshnessTable() {}

    /** Ahead of any fleet-wide work. */
    static void checkFirst(Sql sql, String endpoint) {
        sql.statement(INSERT + "SELECT no, 'epoch' FROM endpoint WHERE id = :id" + BRING_FORWARD)
                .bind("id", endpoint)
                .update();
    }

    static void checkAll(Sql sql, Instant now) {
        sql.statement(INSERT + "SELECT no, :now FROM endpoint" + BRING_FORWARD)
                .bind("now", now)
                .update();
    }

    /**
     * Of the endpoints heard in this range of verdicts, those that are new or back. Any other only has its check a
     * little early, unless its age goes by its system, which may have changed.
     */
    static void checkHeard(Sql sql, long after, long last, boolean bySystem, Instant now) {
        sql.statement(INSERT + """
                        SELECT DISTINCT v.endpoint_no, :now::timestamptz
                        FROM verdict v LEFT JOIN freshness f ON f.endpoint_no = v.endpoint_no
                        WHERE v.seq > :after AND v.seq <= :last AND NOT v.rejudged
                          AND (:bySystem OR f.lapsed OR f.check_at IS NULL OR NOT v.repeated)
                        """ + BRING_FORWARD)
                .bind("now", now)
                .bind("after", after)
                .bind("last", last)
                .bind("bySystem", bySystem)
                .update();
    }

    static boolean anyDue(Sql sql, Instant now) {
        return sql.statement("SELECT 1 FROM freshness WHERE check_at <= :now LIMIT 1")
                .bind("now", now)
                .exists();
    }

    /** The numbers of the endpoints that are due, the longest due first. One that is being changed or deleted waits. */
    static int[] lockDue(Sql sql, Instant now, int limit) {
        return sql.statement("""
                SELECT f.endpoint_no FROM freshness f JOIN endpoint e ON e.no = f.endpoint_no
                WHERE f.check_at <= :now ORDER BY f.check_at LIMIT :limit
                FOR UPDATE OF f SKIP LOCKED FOR KEY SHARE OF e SKIP LOCKED
                """).bind("now", now).bind("limit", limit).integers();
    }

    static void store(Sql sql, List<FreshnessCheck> checks) {
        var rows = new Columns<>(checks);
        sql.statement("""
                UPDATE freshness SET check_at = from_micros(u.next), max_age = u.age, asked_at = from_micros(u.asked),
                    asked_after = from_micros(u.after), silent_until = from_micros(u.silent), lapsed = u.lapsed
                FROM unnest(:no::integer[], :next::bigint[], :age::bigint[], :asked::bigint[], :after::bigint[],
                        :silent::bigint[], :lapsed::boolean[]) AS u (no, next, age, asked, after, silent, lapsed)
                WHERE endpoint_no = u.no
                """)
                .bind("no", rows.integers(check -> check.endpoint().number()))
                .bind("next", rows.micros(FreshnessCheck::next))
                .bind("age", rows.numbers(check -> check.result().maxAge().toMillis()))
                .bind("asked", rows.micros(check -> check.result().askedAt()))
                .bind("after", rows.micros(check -> check.result().askedAfter()))
                .bind("silent", rows.micros(check -> check.result().silentUntil()))
                .bind("lapsed", rows.flags(FreshnessCheck::lapsed))
                .update();
    }
}

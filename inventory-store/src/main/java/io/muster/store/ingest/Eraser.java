package io.muster.store.ingest;

import io.muster.schemas.Result;
import io.muster.store.ingest.inventory.ReportWriter;
import io.muster.store.ingest.roster.LockedEndpoints;
import io.muster.store.ingest.verdicts.LatestVerdicts;
import io.muster.store.ingest.verdicts.VerdictView;
import io.muster.store.support.database.Sql;
import io.muster.store.support.http.Results;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Removes an endpoint from the tables. Only the writers of that endpoint wait for it. */
public final class Eraser {
    private Eraser() {}

    /** Drops all that is stored. Returns the time of the deletion, which is now unless a gateway's clock is ahead. */
    public static Instant eraseAll(Sql sql, String id) {
        int endpoint = LockedEndpoints.forDeletion(sql, id);
        Instant time = sql.statement("""
                        SELECT greatest(:now::timestamptz,
                            (SELECT reported_at FROM inventory WHERE endpoint_no = :endpoint),
                            (SELECT max(time) FROM verdict WHERE endpoint_no = :endpoint)) AS time
                        """)
                .bind("now", Instant.now().truncatedTo(ChronoUnit.MICROS))
                .bind("endpoint", endpoint)
                .first(row -> row.time("time"))
                .orElseThrow();
        erase(sql, id, endpoint, time);
        return time;
    }

    /** Drops whatever arrives for a deleted endpoint, whose connection may outlive it by a moment. */
    public static void bar(Sql sql, String id) {
        sql.statement("UPDATE deleted_endpoint SET barred = true WHERE id = :id")
                .bind("id", id)
                .update();
    }

    public static void unbar(Sql sql, String id) {
        sql.statement("""
                UPDATE deleted_endpoint SET barred = false, deleted_at = greatest(deleted_at, :now)
                WHERE id = :id AND barred
                """).bind("now", Instant.now()).bind("id", id).update();
    }

    /** Drops what was received by this time. When the topics are read again, the endpoint may have come back since. */
    static void erase(Sql sql, String id, Instant time) {
        erase(sql, id, LockedEndpoints.forDeletion(sql, id), time);
    }

    private static void erase(Sql sql, String id, int endpoint, Instant time) {
        sql.statement("""
                INSERT INTO deleted_endpoint AS d VALUES (:id, :time, false)
                ON CONFLICT (id) DO UPDATE SET deleted_at = greatest(d.deleted_at, excluded.deleted_at)
                """).bind("id", id).bind("time", time).update();
        ReportWriter.erase(sql, endpoint, time);
        sql.statement("""
                WITH gone AS (DELETE FROM verdict WHERE endpoint_no = :endpoint AND time <= :time RETURNING seq)
                DELETE FROM latest_verdict WHERE endpoint_no = :endpoint AND seq IN (SELECT seq FROM gone)
                """).bind("endpoint", endpoint).bind("time", time).update();
        List<VerdictView> standing = LatestVerdicts.views(sql, endpoint);
        if (standing.isEmpty() && !hasInventory(sql, endpoint)) {
            sql.statement("""
                    WITH gone AS (DELETE FROM verdict WHERE endpoint_no = :endpoint)
                    DELETE FROM endpoint WHERE no = :endpoint
                    """).bind("endpoint", endpoint).update();
        } else {
            Result result = Results.worst(standing.stream().map(verdict -> Results.parse(verdict.result())));
            sql.statement("UPDATE endpoint SET result = :result WHERE no = :endpoint")
                    .bind("result", Results.name(result))
                    .bind("endpoint", endpoint)
                    .update();
        }
    }

    private static boolean hasInventory(Sql sql, int endpoint) {
        return sql.statement("SELECT 1 FROM inventory WHERE endpoint_no = :endpoint")
                .bind("endpoint", endpoint)
                .exists();
    }
}

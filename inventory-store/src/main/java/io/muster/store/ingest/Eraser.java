package io.muster.store.ingest;

import io.muster.schemas.Result;
import io.muster.store.support.http.Results;
import io.muster.store.support.database.Sql;
import io.muster.store.ingest.inventory.Inventories;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.ingest.verdicts.LatestVerdicts;
import io.muster.store.ingest.verdicts.VerdictView;
import io.muster.store.ingest.verdicts.VerdictWriter;
import java.time.Instant;
import java.util.List;

/** Removes an endpoint from the tables. */
public final class Eraser {
    private Eraser() {}

    /** Takes the writers' locks, so that nothing more is stored of any endpoint until the transaction ends. */
    public static void stopWriters(Sql sql) {
        sql.lock(Inventories.LOCK);
        sql.lock(VerdictWriter.LOCK);
    }

    /** Drops what was received by this time. When the topics are read again, the endpoint may have come back since. */
    public static void erase(Sql sql, String id, Instant time) {
        stopWriters(sql);
        sql.update("""
                INSERT INTO deleted_endpoint AS d VALUES (?, ?, false)
                ON CONFLICT (id) DO UPDATE SET deleted_at = greatest(d.deleted_at, excluded.deleted_at)
                """, id, time);
        Roster.find(sql, id).ifPresent(endpoint -> {
            Inventories.erase(sql, endpoint, time);
            sql.update("""
                    WITH gone AS (DELETE FROM verdict WHERE endpoint_no = ? AND time <= ? RETURNING seq)
                    DELETE FROM latest_verdict WHERE endpoint_no = ? AND seq IN (SELECT seq FROM gone)
                    """, endpoint, time, endpoint);
            List<VerdictView> standing = LatestVerdicts.views(sql, endpoint);
            if (standing.isEmpty() && sql.count("SELECT 1 FROM inventory WHERE endpoint_no = ?", endpoint) == 0) {
                sql.update("DELETE FROM verdict WHERE endpoint_no = ?", endpoint);
                sql.update("DELETE FROM endpoint WHERE no = ?", endpoint);
            } else {
                Result result = Results.worst(standing.stream().map(verdict -> Results.parse(verdict.result())));
                sql.update("UPDATE endpoint SET result = ? WHERE no = ?", Results.name(result), endpoint);
            }
        });
    }
}

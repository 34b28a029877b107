package io.muster.store.ingest.roster;

import io.muster.runtime.internal.http.Problem;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Looks up the dense numbers by which the other tables name endpoints. */
public final class Roster {
    /** When the endpoint {@code e}, whose inventory is {@code i}, last gave a sign of life. */
    public static final String LAST_SEEN =
            "greatest(e.first_seen, i.reported_at, (SELECT max(heard_at) FROM latest_verdict WHERE endpoint_no = e.no))";

    private Roster() {}

    /**
     * The time before which the endpoint {@code e}, whose row of {@code freshness} is {@code f}, counts as stale.
     *
     * @param parameter the name of the one that holds that time for an endpoint whose age is not yet known
     */
    public static String staleBefore(String parameter) {
        // The millisecond covers the reports of one batch, which are set a tick after its verdict.
        return """
                CASE WHEN EXISTS (SELECT 1 FROM current_connection WHERE endpoint = e.id AND state = 'SEND_ONLY')
                    THEN 'epoch'
                    ELSE greatest(coalesce(now() - f.max_age * interval '1 ms', :%s), f.silent_until + interval '1 ms')
                END""".formatted(parameter);
    }

    public static Optional<Integer> find(Sql sql, String id) {
        return sql.statement("SELECT no FROM endpoint WHERE id = :id")
                .bind("id", StoredText.key(id))
                .first(row -> row.integer("no"));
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
        sql.statement("SELECT no, id FROM endpoint WHERE no = ANY (:numbers)")
                .bind("numbers", numbers.distinct().toArray())
                .each(row -> ids.put(row.integer("no"), row.text("id")));
        return ids;
    }
}

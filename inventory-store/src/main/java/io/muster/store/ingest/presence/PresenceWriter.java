package io.muster.store.ingest.presence;

import io.muster.schemas.internal.ConnectionState;
import io.muster.schemas.internal.Presence;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import java.time.Duration;
import java.util.Map;

/** Stores what one gateway has reported. */
public final class PresenceWriter {
    /** How long an endpoint that Muster cut off is expected back. The agent waits up to a minute between attempts. */
    private static final Duration RECONNECT_TIME = Duration.ofSeconds(90);

    private PresenceWriter() {}

    public static void write(Sql sql, Presence presence) {
        String gateway = StoredText.key(presence.getGateway());
        boolean steady = noteAlive(sql, gateway);
        var rows = new Columns<>(presence.getEndpoints().entrySet());
        String[] endpoints = rows.texts(row -> StoredText.key(row.getKey()));
        if (presence.getWhole()) {
            dropOthers(sql, gateway, endpoints);
        }
        if (endpoints.length > 0) {
            apply(sql, gateway, endpoints, rows.texts(PresenceWriter::state));
        }
        // The time to reconnect runs only while there is a gateway to come back to.
        if (steady) {
            sql.statement("DELETE FROM gateway WHERE heard_at < now() - :seconds * interval '1 s'")
                    .bind("seconds", RECONNECT_TIME.toSeconds())
                    .update();
            sql.statement("""
                    DELETE FROM connection WHERE state = 'DROPPED' AND changed_at < now() - :seconds * interval '1 s'
                    """).bind("seconds", RECONNECT_TIME.toSeconds()).update();
        }
    }

    /** Returns whether the gateway has been heard without a break for the whole time to reconnect. */
    private static boolean noteAlive(Sql sql, String gateway) {
        return sql.statement("""
                INSERT INTO gateway AS g VALUES (:gateway, now(), now())
                ON CONFLICT (id) DO UPDATE
                SET heard_at = now(), steady_since = CASE WHEN is_alive(g.heard_at) THEN g.steady_since ELSE now() END
                RETURNING steady_since < now() - :seconds * interval '1 s' AS steady
                """)
                .bind("gateway", gateway)
                .bind("seconds", RECONNECT_TIME.toSeconds())
                .first(row -> row.flag("steady"))
                .orElseThrow();
    }

    /** The record of how these ended was lost, so Muster may have been the cause. */
    private static void dropOthers(Sql sql, String gateway, String[] endpoints) {
        sql.statement("""
                UPDATE connection c SET state = 'DROPPED', changed_at = now()
                WHERE gateway = :gateway AND state <> 'DROPPED'
                  AND NOT EXISTS (SELECT 1 FROM unnest(:endpoints::text[]) AS u (id) WHERE u.id = c.endpoint)
                """).bind("gateway", gateway).bind("endpoints", endpoints).update();
    }

    /** An endpoint that has come to this gateway is no longer expected back at another. */
    private static void apply(Sql sql, String gateway, String[] endpoints, String[] states) {
        sql.statement("""
                DELETE FROM connection c USING unnest(:endpoints::text[], :states::text[]) AS u (id, state), gateway g
                WHERE c.endpoint = u.id AND g.id = c.gateway
                  AND CASE WHEN c.gateway = :gateway THEN u.state = 'CLOSED'
                           ELSE c.state = 'DROPPED' OR NOT is_alive(g.heard_at) END
                """)
                .bind("gateway", gateway)
                .bind("endpoints", endpoints)
                .bind("states", states)
                .update();
        sql.statement("""
                INSERT INTO connection AS c
                SELECT id, :gateway, state, now() FROM unnest(:endpoints::text[], :states::text[]) AS u (id, state)
                WHERE state <> 'CLOSED'
                ON CONFLICT (endpoint, gateway) DO UPDATE SET state = excluded.state, changed_at = excluded.changed_at
                WHERE c.state <> excluded.state OR excluded.state = 'DROPPED'
                """)
                .bind("gateway", gateway)
                .bind("endpoints", endpoints)
                .bind("states", states)
                .update();
    }

    private static String state(Map.Entry<String, ConnectionState> row) {
        return row.getValue().name();
    }
}

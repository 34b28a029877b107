package io.muster.store.query.endpoints;

import io.muster.schemas.RunningKernel;
import io.muster.store.ingest.inventory.Inventories;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.ingest.verdicts.LatestVerdicts;
import io.muster.store.ingest.verdicts.VerdictView;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads endpoints for the API. */
@Singleton
public final class Endpoints {
    private static final String SELECT =
            "SELECT " + Roster.LAST_SEEN + " AS last_seen, " + Roster.staleBefore("byDefault") + """
             AS stale_before, e.id, e.result, e.first_seen, coalesce(p.labels, '{}') AS labels,
                i.record_count, i.reported_at, i.changed_at, i.history_from, i.in_sync,
                i.os_product, i.os_version, i.device_id, i.cloned, i.header,
                EXISTS (SELECT 1 FROM current_connection WHERE endpoint = e.id AND state <> 'DROPPED') AS connected,
                EXISTS (SELECT 1 FROM enrollment WHERE id = e.id AND revoked_at IS NOT NULL) AS revoked,
                ARRAY(SELECT DISTINCT unnest(failed_rules) FROM latest_verdict WHERE endpoint_no = e.no ORDER BY 1) AS rules
            FROM endpoint e LEFT JOIN inventory i ON i.endpoint_no = e.no LEFT JOIN profile p ON p.id = e.id
                LEFT JOIN freshness f ON f.endpoint_no = e.no
            """;

    private final StoreSettings settings;

    Endpoints(StoreSettings settings) {
        this.settings = settings;
    }

    /** In the order of their IDs. */
    public List<EndpointView> list(Sql sql, EndpointFilter filter, @Nullable String after, int limit) {
        Instant staleBefore = settings.staleBefore();
        Where where = filter.where(sql, staleBefore).andIfGiven("e.id > :after", "after", after);
        return sql.statement(SELECT + where.clause() + "ORDER BY e.id LIMIT :limit")
                .bind(where)
                .bind("limit", limit)
                .bind("byDefault", staleBefore)
                .list(row -> read(row, null));
    }

    /** The endpoint with its verdicts, or a 404. */
    public EndpointView require(Sql sql, String id) {
        int endpoint = Roster.require(sql, id);
        List<VerdictView> verdicts = LatestVerdicts.views(sql, endpoint);
        return sql.statement(SELECT + "WHERE e.no = :endpoint")
                .bind("endpoint", endpoint)
                .bind("byDefault", settings.staleBefore())
                .first(row -> read(row, verdicts))
                .orElseThrow(() -> Roster.unknown(id));
    }

    private static EndpointView read(Row row, @Nullable List<VerdictView> verdicts) {
        Instant staleBefore = row.time("stale_before");
        String product = StoredText.decodeOrNull(row.textOrNull("os_product"));
        String version = StoredText.decodeOrNull(row.textOrNull("os_version"));
        Instant lastSeen = row.time("last_seen");
        Optional<RunningKernel> kernel = Optional.ofNullable(Inventories.kernel(row.bytesOrNull("header")));
        return new EndpointView(
                row.text("id"),
                row.text("result"),
                lastSeen,
                row.time("first_seen"),
                lastSeen.isBefore(staleBefore),
                row.flag("cloned"),
                row.flag("connected"),
                row.flag("revoked"),
                StoredJson.readMap(row.text("labels")),
                product == null ? null : new EndpointView.OperatingSystem(product, version),
                kernel.flatMap(RunningKernel::getRelease).orElse(null),
                kernel.flatMap(RunningKernel::getRestartNeeded).orElse(null),
                StoredText.decodeOrNull(row.textOrNull("device_id")),
                row.texts("rules").stream().map(StoredText::decode).toList(),
                freshness(row, staleBefore),
                verdicts);
    }

    private static EndpointView.@Nullable Freshness freshness(Row row, Instant staleBefore) {
        Instant reportedAt = row.timeOrNull("reported_at");
        return reportedAt == null
                ? null
                : new EndpointView.Freshness(
                        row.integer("record_count"),
                        reportedAt,
                        row.time("changed_at"),
                        row.time("history_from"),
                        row.flag("in_sync"),
                        reportedAt.isBefore(staleBefore));
    }
}

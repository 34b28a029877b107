package io.muster.store.ingest.fleet;

import io.muster.core.internal.inventory.Evidence;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.internal.ConnectionState;
import io.muster.schemas.internal.LapseCause;
import io.muster.store.ingest.inventory.Inventories;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the {@link Liveness} of a batch of endpoints. */
@Singleton
public final class LivenessReader {
    private static final String ENDPOINTS = """
            SELECT e.no, e.id, coalesce(p.labels, '{}') AS labels, i.os_product, i.os_version,
                n.revoked_at IS NOT NULL AS revoked, coalesce(n.restored_at, 'epoch') AS restored_at,
                coalesce(c.state, 'CLOSED') AS state, coalesce(c.heard_at, 'epoch') AS gateway_heard_at,
                coalesce(f.max_age, :defaultAge) AS max_age, f.asked_at, f.asked_after, f.silent_until
            FROM endpoint e LEFT JOIN profile p ON p.id = e.id LEFT JOIN inventory i ON i.endpoint_no = e.no
                LEFT JOIN enrollment n ON n.id = e.id LEFT JOIN freshness f ON f.endpoint_no = e.no
                LEFT JOIN LATERAL (
                    SELECT state, heard_at FROM current_connection WHERE endpoint = e.id
                    ORDER BY array_position(ARRAY['OPEN', 'SEND_ONLY', 'DROPPED'], state), heard_at LIMIT 1) c ON true
            WHERE e.no = ANY (:numbers)
            """;

    private final Duration defaultAge;

    public LivenessReader(StoreSettings settings) {
        defaultAge = settings.staleAfter();
    }

    /** By endpoint number. */
    public Map<Integer, Liveness> of(Sql sql, int[] numbers) {
        Map<Integer, Map<String, Liveness.Heard>> heard = new HashMap<>();
        Map<Integer, Map<String, String>> facts = new HashMap<>();
        sql.statement("""
                SELECT l.endpoint_no, l.validator, l.heard_at, l.failed_rules, v.facts
                FROM latest_verdict l JOIN verdict v ON v.seq = l.seq WHERE l.endpoint_no = ANY (:numbers)
                """).bind("numbers", numbers).each(row -> {
            int number = row.integer("endpoint_no");
            Map<String, String> own = StoredJson.readMap(row.text("facts"));
            facts.computeIfAbsent(number, unused -> new HashMap<>()).putAll(own);
            heard.computeIfAbsent(number, unused -> new HashMap<>())
                    .put(row.text("validator"), new Liveness.Heard(row.time("heard_at"), lapse(row, own)));
        });
        Map<Integer, Liveness> found = new HashMap<>();
        sql.statement(ENDPOINTS)
                .bind("numbers", numbers)
                .bind("defaultAge", defaultAge.toMillis())
                .each(row -> {
                    int number = row.integer("no");
                    found.put(
                            number,
                            read(row, heard.getOrDefault(number, Map.of()), facts.getOrDefault(number, Map.of())));
                });
        return found;
    }

    private Liveness read(Row row, Map<String, Liveness.Heard> heard, Map<String, String> facts) {
        return new Liveness(
                row.integer("no"),
                row.text("id"),
                StoredJson.readMap(row.text("labels")),
                platform(row, facts),
                heard,
                ConnectionState.valueOf(row.text("state")),
                row.time("gateway_heard_at"),
                row.flag("revoked"),
                row.time("restored_at"),
                defaultAge,
                new Liveness.LastCheck(
                        Duration.ofMillis(row.number("max_age")),
                        row.timeOrNull("asked_at"),
                        row.timeOrNull("asked_after"),
                        row.timeOrNull("silent_until")));
    }

    private static @Nullable LapseCause lapse(Row verdict, Map<String, String> facts) {
        if (!facts.containsKey(Evidence.HEARD_FACT)) {
            return null;
        }
        return verdict.texts("failed_rules").contains("revoked") ? LapseCause.REVOKED : LapseCause.SILENT;
    }

    /** The verdicts come first, since the inventory may be stored after them. A Statement of Health names its system. */
    private static Platform platform(Row row, Map<String, String> facts) {
        if (facts.containsKey("osProduct")) {
            return platform(facts.get("osProduct"), facts.get("osVersion"));
        }
        if (row.textOrNull("os_product") != null) {
            return Inventories.platform(row);
        }
        String[] words = facts.getOrDefault("os", "").split(" ", 2);
        return platform(words[0], words.length > 1 ? words[1] : null);
    }

    private static Platform platform(String product, @Nullable String version) {
        return Platform.of(SystemInfo.newBuilder()
                .setOsProduct(product)
                .setOsVersion(version)
                .build());
    }
}

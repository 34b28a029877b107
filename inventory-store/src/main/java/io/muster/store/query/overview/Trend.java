package io.muster.store.query.overview;

import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** The fleet's results over time: sampled each minute, and thinned to each hour after two days. */
@Singleton
public final class Trend {
    private static final int POINTS = 100;

    public record TrendPoint(Instant time, ResultCounts results) {}

    void start(@Observes StartupEvent event, Jobs jobs, Database database, StoreSettings settings) {
        jobs.every(
                "trend",
                Duration.ofMinutes(1),
                () -> database.run(sql -> {
                    sample(sql);
                    prune(sql, settings.historyHorizon());
                }));
    }

    static void prune(Sql sql, Instant horizon) {
        sql.statement("""
                DELETE FROM fleet_sample s
                WHERE at < :horizon OR (at < now() - interval '2 days' AND EXISTS
                    (SELECT 1 FROM fleet_sample earlier WHERE earlier.at >= date_trunc('hour', s.at) AND earlier.at < s.at))
                """).bind("horizon", horizon).update();
    }

    /** The last sample of each stretch of the window, oldest first. */
    static List<TrendPoint> read(Sql sql, Duration window) {
        return sql.statement("""
                SELECT DISTINCT ON (stretch) *, extract(epoch FROM at)::bigint / :seconds AS stretch
                FROM fleet_sample WHERE at >= :since ORDER BY stretch, at DESC
                """)
                .bind("seconds", Math.max(1, window.toSeconds() / POINTS))
                .bind("since", Instant.now().minus(window))
                .list(row -> new TrendPoint(row.time("at"), ResultCounts.read(row)));
    }

    /** The first sample of each minute stays. */
    static void sample(Sql sql) {
        sql.statement("INSERT INTO fleet_sample SELECT date_trunc('minute', now()), " + ResultCounts.COLUMNS
                        + " FROM endpoint ON CONFLICT DO NOTHING")
                .update();
    }
}

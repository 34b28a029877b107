package io.muster.store.ingest.retention;

import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.query.overview.Trend;
import io.muster.store.ingest.inventory.History;
import io.muster.store.ingest.inventory.Inventories;
import io.muster.store.support.schedule.Chores;
import io.muster.store.ingest.software.Catalog;
import io.muster.store.ingest.software.Holders;
import io.muster.store.ingest.verdicts.VerdictWriter;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Prunes in short transactions, since the writers wait meanwhile. The present is never pruned. */
@Singleton
public final class Retention {
    private static final int VERDICTS_PER_STEP = 10_000;

    private final Database database;
    private final StoreSettings settings;

    public Retention(Database database, StoreSettings settings) {
        this.database = database;
        this.settings = settings;
    }

    void start(
            @Observes StartupEvent event,
            Chores chores,
            @ConfigProperty(name = "muster.store.retention.interval", defaultValue = "PT10M") Duration interval) {
        chores.every("retention", interval, this::prune);
    }

    public void prune() {
        Instant history = settings.historyHorizon();
        repeat(Inventories.LOCK, sql -> History.prune(sql, history));
        database.run(sql -> {
            sql.lock(Inventories.LOCK);
            // A late report may have added an old revision since, and the catalog must outlast what names it.
            if (!History.prune(sql, history)) {
                Holders.prune(sql, history);
                Catalog.prune(sql);
            }
        });

        repeat(VerdictWriter.LOCK, sql -> pruneVerdicts(sql, true, settings.repeatedVerdictHorizon()));
        repeat(VerdictWriter.LOCK, sql -> pruneVerdicts(sql, false, settings.verdictHorizon()));
        database.run(sql -> {
            sql.lock(VerdictWriter.LOCK);
            sql.update("""
                    DELETE FROM finding_list f WHERE NOT EXISTS (SELECT 1 FROM verdict WHERE findings_hash = f.hash)
                    """);
        });

        database.run(sql -> {
            sql.lock("retention");
            Trend.prune(sql, history);
            sql.update("DELETE FROM audit WHERE time < ?", settings.auditHorizon());
        });
    }

    private void repeat(String lock, Predicate<Sql> step) {
        boolean more = true;
        while (more) {
            more = database.write(sql -> {
                sql.lock(lock);
                return step.test(sql);
            });
        }
    }

    private static boolean pruneVerdicts(Sql sql, boolean repeated, Instant horizon) {
        return sql.update("""
                DELETE FROM verdict WHERE seq = ANY (ARRAY(
                    SELECT seq FROM verdict v
                    WHERE repeated = ? AND time < ?
                      AND NOT EXISTS (SELECT 1 FROM latest_verdict l WHERE l.endpoint_no = v.endpoint_no AND l.seq = v.seq)
                    LIMIT ?))
                """, repeated, horizon, VERDICTS_PER_STEP) == VERDICTS_PER_STEP;
    }
}

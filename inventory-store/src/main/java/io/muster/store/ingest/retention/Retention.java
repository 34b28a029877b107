package io.muster.store.ingest.retention;

import io.muster.store.ingest.roster.LegacyLocks;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.Where;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Prunes in short transactions, and skips the rows that a writer holds. The present is never pruned. */
@Singleton
public final class Retention {
    private static final int REVISIONS_PER_STEP = 5000;

    private final Database database;
    private final StoreSettings settings;

    public Retention(Database database, StoreSettings settings) {
        this.database = database;
        this.settings = settings;
    }

    void start(
            @Observes StartupEvent event,
            Jobs jobs,
            @ConfigProperty(name = "muster.store.retention.interval", defaultValue = "PT10M") Duration interval) {
        jobs.every("retention", interval, this::prune);
    }

    public void prune() {
        Instant history = settings.historyHorizon();
        pruneRevisions(history);
        CatalogPruning catalog = new CatalogPruning(database);
        repeat(() -> catalog.step(history));
        prune(LegacyLocks::inventories, "holder", new Where().and("bits = 0::bit(4096)"));
        prune(
                LegacyLocks::inventories,
                "record_content c",
                new Where().and("NOT EXISTS (SELECT 1 FROM software s WHERE s.content_hash = c.content_hash)"));
        pruneVerdicts(true, settings.repeatedVerdictHorizon());
        pruneVerdicts(false, settings.verdictHorizon());
        prune(
                LegacyLocks::verdicts,
                "finding_list f",
                new Where().and("NOT EXISTS (SELECT 1 FROM verdict WHERE findings_hash = f.hash)"));
        database.run(sql -> sql.statement("DELETE FROM audit WHERE time < :horizon")
                .bind("horizon", settings.auditHorizon())
                .update());
    }

    private void pruneRevisions(Instant horizon) {
        repeat(() -> database.write(sql -> {
            LegacyLocks.inventories(sql);
            return sql.statement("""
                    WITH old AS (SELECT endpoint_no, at FROM revision WHERE at < :horizon ORDER BY at LIMIT :limit),
                    locked AS (
                        SELECT endpoint_no FROM inventory WHERE endpoint_no IN (SELECT endpoint_no FROM old)
                        FOR NO KEY UPDATE SKIP LOCKED),
                    gone AS (
                        DELETE FROM revision
                        WHERE (endpoint_no, at) IN (SELECT endpoint_no, at FROM old JOIN locked USING (endpoint_no))
                        RETURNING endpoint_no, at)
                    UPDATE inventory i SET history_from = last.at
                    FROM (SELECT endpoint_no, max(at) AS at FROM gone GROUP BY endpoint_no) last
                    WHERE i.endpoint_no = last.endpoint_no
                    """)
                            .bind("horizon", horizon)
                            .bind("limit", REVISIONS_PER_STEP)
                            .update()
                    > 0;
        }));
    }

    private void pruneVerdicts(boolean repeated, Instant horizon) {
        prune(
                LegacyLocks::verdicts,
                "verdict v",
                new Where()
                        .and("repeated = :repeated AND time < :horizon")
                        .bind("repeated", repeated)
                        .bind("horizon", horizon)
                        .and(
                                "NOT EXISTS (SELECT 1 FROM latest_verdict l WHERE l.endpoint_no = v.endpoint_no AND l.seq = v.seq)"));
    }

    private void prune(Consumer<Sql> legacyLock, String table, Where unused) {
        repeat(() -> database.write(sql -> {
            legacyLock.accept(sql);
            return UnusedRows.delete(sql, table, unused) == UnusedRows.PER_STEP;
        }));
    }

    private static void repeat(BooleanSupplier step) {
        boolean more = true;
        while (more) {
            more = step.getAsBoolean();
        }
    }
}

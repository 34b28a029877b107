package io.muster.store.ingest.retention;

import io.muster.store.ingest.roster.LegacyLocks;
import io.muster.store.ingest.software.CatalogWriter;
import io.muster.store.ingest.software.Holders;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.Where;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Removes software that no endpoint has and no revision names. Writers use the numbers that they remember without a
 * lock (see {@link CatalogWriter}), so it first makes them forget, and deletes once the earlier ones have ended.
 */
final class CatalogPruning {
    /** After this the software stays until the next run. */
    private static final Duration WAIT_FOR_WRITERS = Duration.ofSeconds(5);

    private static final Duration POLL = Duration.ofMillis(50);

    private static final String UNUSED =
            "NOT EXISTS (SELECT 1 FROM former_software f WHERE f.software_no = s.no) AND NOT " + Holders.IS_HELD;

    private final Database database;

    /** Software that was unused when the count of prunings was raised to this. */
    private record Candidates(int released, List<Integer> numbers, long prunings) {}

    CatalogPruning(Database database) {
        this.database = database;
    }

    /** Returns whether more may be left. */
    boolean step(Instant horizon) {
        Candidates candidates = database.write(sql -> findCandidates(sql, horizon));
        int deleted = !candidates.numbers().isEmpty() && awaitEarlierTransactions()
                ? database.write(sql -> delete(sql, candidates))
                : 0;
        return candidates.released() == UnusedRows.PER_STEP || deleted == UnusedRows.PER_STEP;
    }

    private static Candidates findCandidates(Sql sql, Instant horizon) {
        LegacyLocks.inventories(sql);
        // The catalog must outlast every revision that names it, and a late report can add an old one.
        int released = UnusedRows.delete(
                sql,
                "former_software f",
                new Where()
                        .and("mentioned_at < least(:horizon, (SELECT min(at) FROM revision))")
                        .bind("horizon", horizon));
        List<Integer> numbers = sql.statement(
                        "SELECT no FROM software s WHERE " + UNUSED + " LIMIT " + UnusedRows.PER_STEP)
                .list(row -> row.integer("no"));
        return new Candidates(released, numbers, released > 0 || !numbers.isEmpty() ? countPruning(sql) : 0);
    }

    private static int delete(Sql sql, Candidates candidates) {
        LegacyLocks.inventories(sql);
        int deleted = UnusedRows.delete(
                sql,
                "software s",
                new Where()
                        .and("no = ANY (:numbers) AND " + UNUSED)
                        .bind("numbers", new Columns<>(candidates.numbers()).integers(Integer::intValue))
                        // Otherwise a second replica has pruned since, and may have released remembered software.
                        .and("(SELECT count FROM software_prunings) = :prunings")
                        .bind("prunings", candidates.prunings()));
        if (deleted > 0) {
            // A replica of release 0.1.0 also remembers numbers that it has only looked up.
            countPruning(sql);
        }
        return deleted;
    }

    private static long countPruning(Sql sql) {
        return sql.statement("UPDATE software_prunings SET count = count + 1 RETURNING count")
                .count();
    }

    private boolean awaitEarlierTransactions() {
        long mine = database.write(sql ->
                sql.statement("SELECT pg_current_xact_id()::text::bigint").count());
        long deadline = System.nanoTime() + WAIT_FOR_WRITERS.toNanos();
        while (database.write(CatalogPruning::oldestTransaction) < mine) {
            if (System.nanoTime() - deadline > 0 || Thread.currentThread().isInterrupted()) {
                return false;
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        return true;
    }

    private static long oldestTransaction(Sql sql) {
        return sql.statement("SELECT pg_snapshot_xmin(pg_current_snapshot())::text::bigint")
                .count();
    }
}

package io.muster.store.ingest.verdicts;

import io.muster.store.support.database.Sql;

/**
 * Numbers verdicts. Writers commit in any order, so a reader that follows the numbers must stop below the lowest one
 * that may still commit. Each writer marks that point with a shared advisory lock, which nobody waits for and which
 * ends with its transaction.
 */
public final class VerdictSequence {
    /** A mark's two keys are this plus the number's high bits, and its low 31 bits. */
    private static final int MARK = 0x4D00_0000;

    private static final String LAST_DRAWN = "SELECT last_value - (NOT is_called)::integer AS drawn FROM verdict_seq";

    private VerdictSequence() {}

    /**
     * The highest stored number at or below which nothing more will be stored, or 0. Call it in {@code Database.write},
     * where each statement sees the latest commits, and read the verdicts after it.
     */
    public static long settled(Sql sql) {
        // In this order: whoever drew a number up to here has either ended or still holds its mark.
        long drawn = sql.statement(LAST_DRAWN).count();
        long bound = sql.statement("""
                        SELECT least(:drawn, min((classid::bigint - :mark) << 31 | objid::bigint)) FROM pg_locks
                        WHERE locktype = 'advisory' AND objsubid = 2 AND classid::bigint >> 24 = :mark >> 24
                            AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
                        """).bind("drawn", drawn).bind("mark", MARK).count();
        // A number that was drawn and never stored can be drawn again after a crash of PostgreSQL.
        return sql.statement("SELECT max(seq) FROM verdict WHERE seq <= :bound")
                .bind("bound", bound)
                .count();
    }

    /** This many new numbers, in ascending order. */
    static long[] draw(Sql sql, int count) {
        return sql
                .statement("""
                        WITH marked AS MATERIALIZED (
                            SELECT pg_advisory_xact_lock_shared(
                                :mark + (drawn >> 31)::integer, (drawn & 2147483647)::integer)
                            FROM (%s) last)
                        SELECT nextval('verdict_seq') AS seq FROM marked, generate_series(1, :count)
                        """.formatted(LAST_DRAWN))
                .bind("mark", MARK)
                .bind("count", count)
                .list(row -> row.number("seq"))
                .stream()
                .mapToLong(Long::longValue)
                .toArray();
    }
}

package io.muster.store.ingest.retention;

import io.muster.store.support.database.Sql;
import io.muster.store.support.database.Where;

/** Deletes rows that writers share, without waiting for a writer and without taking a row that one is about to use. */
final class UnusedRows {
    static final int PER_STEP = 10_000;

    private UnusedRows() {}

    /**
     * Deletes up to {@link #PER_STEP} rows, and returns how many. A writer locks the rows that it comes to use, so
     * those are skipped. One that committed during the first statement is seen by the second, which tests again.
     *
     * @param table with the alias that the conditions use
     */
    static int delete(Sql sql, String table, Where unused) {
        String[] locked = sql.statement("SELECT ctid::text AS place FROM " + table + unused.clause() + "LIMIT "
                        + PER_STEP + " FOR UPDATE SKIP LOCKED")
                .bind(unused)
                .list(row -> row.text("place"))
                .toArray(String[]::new);
        if (locked.length == 0) {
            return 0;
        }
        return sql.statement("DELETE FROM " + table + unused.clause() + "AND ctid = ANY (:locked::tid[])")
                .bind(unused)
                .bind("locked", locked)
                .update();
    }
}

package io.muster.store.ingest.roster;

import io.muster.store.support.database.Sql;

/**
 * Release 0.1.0 relies on being the only writer while it holds one of two locks, and it runs beside later replicas
 * during a rolling upgrade. Later replicas share those locks: they keep 0.1.0 out, and never wait for each other.
 */
public final class LegacyLocks {
    private LegacyLocks() {}

    /** It goes before {@link #verdicts}. */
    public static void inventories(Sql sql) {
        sql.lockShared("inventories");
    }

    public static void verdicts(Sql sql) {
        sql.lockShared("verdicts");
    }
}

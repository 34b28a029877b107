package io.muster.store.control.rejudging;

import io.muster.store.support.database.Sql;
import java.time.Instant;

/** How far the causes for judging again have been dealt with. The migration describes each column. */
record Progress(
        long policyVersion,
        long verdictSeq,
        Instant deadlinesUntil,
        Instant advisoriesUntil,
        Instant graceUntil,
        Instant staleBefore) {

    static Progress read(Sql sql) {
        return sql.statement("SELECT * FROM rejudging_progress")
                .first(row -> new Progress(
                        row.number("policy_version"),
                        row.number("verdict_seq"),
                        row.time("deadlines_until"),
                        row.time("advisories_until"),
                        row.time("grace_until"),
                        row.time("stale_before")))
                .orElseThrow();
    }

    /** Software verdicts that are made before this time and not yet stored will be judged again. */
    static void outdateVerdicts(Sql sql, Instant time) {
        sql.statement("UPDATE rejudging_progress SET stale_before = greatest(stale_before, :time)")
                .bind("time", time)
                .update();
    }
}

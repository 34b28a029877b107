package io.muster.store.control.rejudging;

import static io.muster.store.control.policy.StoredJudge.SWIMA;
import static io.muster.store.control.policy.StoredJudge.WSH;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.Policy;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.control.enrollments.LabelsChanged;
import io.muster.store.control.policy.Policies;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Fills the backlog after a new policy, changed labels, or the end of an exception or of probation. It compares stored
 * state instead of hearing events, so a cause that fell in a crash or a downtime is still found.
 */
@Startup
@Singleton
final class Causes {
    private static final String STANDING_VERDICTS = """
            SELECT e.id, v.validator FROM verdict v
            JOIN latest_verdict l ON l.endpoint_no = v.endpoint_no AND l.validator = v.validator AND l.seq = v.seq
            JOIN endpoint e ON e.no = v.endpoint_no
            """;

    private final Policies policies;

    Causes(Database database, Policies policies, Jobs jobs) {
        this.policies = policies;
        jobs.every("rejudging-causes", Duration.ofMillis(250), () -> database.run(this::look));
    }

    /** Ahead of any fleet-wide work, since an operator is waiting for this one endpoint. */
    void relabelled(@Observes LabelsChanged event) {
        Backlog.add(event.sql(), SWIMA, List.of(event.endpoint()), Instant.EPOCH);
    }

    private void look(Sql sql) {
        sql.lock(Backlog.LOCK);
        Progress progress = Progress.read(sql);
        long lastVerdict = sql.count("SELECT max(seq) FROM verdict");
        ActivePolicy active = policies.current(sql);
        Instant now = Instant.now();
        if (active.version() != progress.policyVersion()) {
            addStanding(sql, active.policy(), now, "WHERE v.policy_version < ?", active.version());
            // Every verdict by this version is younger than it, so no earlier deadline concerns one.
            sql.update("""
                    UPDATE rejudging_progress SET policy_version = version, verdict_seq = ?, deadlines_until = set_at,
                        grace_until = set_at
                    FROM policy WHERE version = ?
                    """, lastVerdict, active.version());
            return;
        }
        if (lastVerdict > progress.verdictSeq()) {
            addOvertaken(sql, active, progress, lastVerdict, now);
        }
        addDeadlines(sql, active.policy(), progress.deadlinesUntil(), now);
    }

    /**
     * Verdicts that were on their way here when their cause was dealt with. One that is itself a judging again does not
     * count for its version, or a validator that is stuck on an old policy would be asked without end.
     */
    private static void addOvertaken(Sql sql, ActivePolicy active, Progress progress, long lastVerdict, Instant now) {
        addStanding(
                sql,
                active.policy(),
                now,
                """
                WHERE v.seq > ? AND v.seq <= ?
                  AND (v.policy_version < ? AND NOT v.rejudged OR v.validator = ? AND v.time < ?)
                """,
                progress.verdictSeq(),
                lastVerdict,
                active.version(),
                SWIMA,
                progress.staleBefore());
        sql.update("UPDATE rejudging_progress SET verdict_seq = ?", lastVerdict);
    }

    private static void addDeadlines(Sql sql, Policy policy, Instant from, Instant now) {
        boolean expired = policy.exceptionExpires(from, now);
        boolean probationOver = policy.probationEnds(from, now);
        if (expired) {
            Backlog.addAll(sql, SWIMA, now);
            Progress.outdateVerdicts(sql, now);
        }
        if (probationOver) {
            Backlog.addAll(sql, WSH, now);
        }
        if (expired || probationOver) {
            sql.update("UPDATE rejudging_progress SET deadlines_until = ?", now);
        }
    }

    /** An endpoint that has only a software verdict may be one that this policy wants health from. */
    private static void addStanding(Sql sql, Policy policy, Instant now, String where, Object... arguments) {
        Set<String> software = new HashSet<>();
        Set<String> health = new HashSet<>();
        sql.each(
                STANDING_VERDICTS + where,
                row -> {
                    String id = row.text("id");
                    String validator = row.text("validator");
                    if (validator.equals(SWIMA)) {
                        software.add(id);
                    }
                    if (validator.equals(WSH) || policy.enforcement().requiresHealth(id)) {
                        health.add(id);
                    }
                },
                arguments);
        Backlog.add(sql, SWIMA, software, now);
        Backlog.add(sql, WSH, health, now);
    }
}

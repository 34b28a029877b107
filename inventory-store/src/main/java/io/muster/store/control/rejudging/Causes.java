package io.muster.store.control.rejudging;

import io.muster.core.internal.inventory.Doubts;
import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.Policy;
import io.muster.store.control.enrollments.LabelsChanged;
import io.muster.store.control.enrollments.Revoked;
import io.muster.store.control.policy.Policies;
import io.muster.store.control.validators.Validator;
import io.muster.store.control.validators.Validators;
import io.muster.store.ingest.verdicts.VerdictSequence;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.Statement;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Fills the backlog after a new policy, changed labels, a revocation, or the end of an exception or of probation, and
 * brings forward the checks of freshness that these and new verdicts call for. It compares stored state instead of
 * hearing events, so a cause that fell in a crash or a downtime is still found.
 */
@Singleton
final class Causes {
    private static final String LATEST_VERDICTS = """
            SELECT e.id, v.validator FROM verdict v
            JOIN latest_verdict l ON l.endpoint_no = v.endpoint_no AND l.validator = v.validator AND l.seq = v.seq
            JOIN endpoint e ON e.no = v.endpoint_no
            """;

    /** Whatever their version, since the policy that a validator could not read need not be one that was set here. */
    private static final String POLICY_ERROR =
            "l.result = 'error' AND '" + Doubts.UNREADABLE_POLICY + "' = ANY (l.failed_rules)";

    private final Database database;
    private final Policies policies;
    private volatile boolean started;

    Causes(Database database, Policies policies) {
        this.database = database;
        this.policies = policies;
    }

    void start(@Observes StartupEvent event, Jobs jobs) {
        jobs.every("rejudging-causes", Duration.ofMillis(250), this::fillBacklog);
    }

    void relabelled(@Observes LabelsChanged event) {
        judgeFirst(event.sql(), event.endpoint(), Validators.applyingSoftwareRules());
    }

    void revoked(@Observes Revoked event) {
        judgeFirst(event.sql(), event.endpoint(), Validators.ALL);
    }

    /** Ahead of any fleet-wide work, since an operator is waiting for this one endpoint. */
    private static void judgeFirst(Sql sql, String endpoint, List<Validator> validators) {
        FreshnessTable.checkFirst(sql, endpoint);
        for (Validator validator : validators) {
            Backlog.add(sql, validator.name(), List.of(endpoint), Instant.EPOCH);
        }
    }

    void fillBacklog() {
        if (!started) {
            database.run(this::afterStart);
            started = true;
        }
        database.run(this::fillBacklog);
    }

    /** The default age or the release may have changed, and the policy has been published anew. */
    private void afterStart(Sql sql) {
        sql.lock(Backlog.LOCK);
        Instant now = Instant.now();
        FreshnessTable.checkAll(sql, now);
        add(
                sql,
                sql.statement(LATEST_VERDICTS + "WHERE " + POLICY_ERROR),
                policies.current(sql).policy(),
                now);
    }

    private void fillBacklog(Sql sql) {
        sql.lock(Backlog.LOCK);
        // Read before the causes are, so whoever adds a cause after this has all verdicts up to here in view.
        long lastVerdict = VerdictSequence.settled(sql);
        Progress progress = Progress.read(sql);
        ActivePolicy active = policies.current(sql);
        Instant now = Instant.now();
        if (active.version() != progress.policyVersion()) {
            FreshnessTable.checkAll(sql, now);
            Statement outdated = sql.statement(LATEST_VERDICTS + "WHERE v.policy_version < :version OR " + POLICY_ERROR)
                    .bind("version", active.version());
            add(sql, outdated, active.policy(), now);
            // Every verdict by this version is younger than it, so no earlier deadline concerns one.
            sql.statement("""
                            UPDATE rejudging_progress SET policy_version = version, verdict_seq = :seq,
                                deadlines_until = set_at, grace_until = set_at
                            FROM policy WHERE version = :version
                            """)
                    .bind("seq", lastVerdict)
                    .bind("version", active.version())
                    .update();
            return;
        }
        if (lastVerdict > progress.verdictSeq()) {
            boolean bySystem = active.policy().freshness().stream()
                    .anyMatch(entry -> !entry.scope().os().isEmpty());
            FreshnessTable.checkHeard(sql, progress.verdictSeq(), lastVerdict, bySystem, now);
            addLateVerdicts(sql, active, progress, lastVerdict, now);
        }
        addDeadlines(sql, active.policy(), progress.deadlinesUntil(), now);
    }

    /**
     * Verdicts that were on their way here when their cause was dealt with. One that is itself a judging again does not
     * count for its version, or a validator that is stuck on an old policy would be asked without end.
     */
    private static void addLateVerdicts(
            Sql sql, ActivePolicy active, Progress progress, long lastVerdict, Instant now) {
        String[] validators =
                Validators.applyingSoftwareRules().stream().map(Validator::name).toArray(String[]::new);
        Statement late = sql.statement(LATEST_VERDICTS + """
                        WHERE v.seq > :after AND v.seq <= :last
                          AND ((v.policy_version < :version OR %s) AND NOT v.rejudged
                               OR v.validator = ANY (:validators) AND v.time < :staleBefore)
                        """.formatted(POLICY_ERROR))
                .bind("after", progress.verdictSeq())
                .bind("last", lastVerdict)
                .bind("version", active.version())
                .bind("validators", validators)
                .bind("staleBefore", progress.staleBefore());
        add(sql, late, active.policy(), now);
        sql.statement("UPDATE rejudging_progress SET verdict_seq = :seq")
                .bind("seq", lastVerdict)
                .update();
    }

    private static void addDeadlines(Sql sql, Policy policy, Instant from, Instant now) {
        List<Validator> due = Validators.ALL.stream()
                .filter(validator -> validator.hasDeadline(policy, from, now))
                .toList();
        if (due.isEmpty()) {
            return;
        }
        due.forEach(validator -> Backlog.addAll(sql, validator.name(), now));
        if (due.stream().anyMatch(Validator::appliesSoftwareRules)) {
            Progress.outdateVerdicts(sql, now);
        }
        sql.statement("UPDATE rejudging_progress SET deadlines_until = :now")
                .bind("now", now)
                .update();
    }

    /** Adds each verdict's endpoint for its own validator, and for any other that this policy requires of it. */
    private static void add(Sql sql, Statement verdicts, Policy policy, Instant now) {
        Map<String, Set<String>> endpoints = new HashMap<>();
        verdicts.each(row -> {
            String id = row.text("id");
            String author = row.text("validator");
            for (Validator validator : Validators.ALL) {
                if (validator.name().equals(author) || validator.isRequired(policy, id)) {
                    endpoints
                            .computeIfAbsent(validator.name(), name -> new HashSet<>())
                            .add(id);
                }
            }
        });
        endpoints.forEach((validator, ids) -> Backlog.add(sql, validator, ids, now));
    }
}

package io.muster.store.control.rejudging;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.Policy;
import io.muster.store.control.advisories.Advisories;
import io.muster.store.control.advisories.AdvisoryTable;
import io.muster.store.control.policy.Policies;
import io.muster.store.control.validators.StoredJudge;
import io.muster.store.control.validators.Validators;
import io.muster.store.ingest.fleet.FleetReader;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * After advisories change or grow too old, or a grace period or a release ends, adds the endpoints whose findings would
 * now differ to the backlog. Trying the rules finds them all, where a lookup by package would miss a changed rating or
 * a release's first advisory.
 */
@Startup
@Singleton
final class AdvisorySurvey {
    /** An import commits batch after batch. The survey waits for a pause this long. */
    private static final Duration QUIET_PERIOD = Duration.ofMillis(500);

    private static final int ADDED_AT_ONCE = 200;

    private record Trigger(ActivePolicy active, Instant advisoriesUntil, boolean hasCause) {}

    private final Database database;
    private final Policies policies;
    private final Advisories advisories;
    private final FleetReader fleet;

    /** Other settings or a newer Muster may judge the same inventories differently, so each start has one survey. */
    private volatile boolean surveyed;

    AdvisorySurvey(Database database, Policies policies, Advisories advisories, FleetReader fleet, Jobs jobs) {
        this.database = database;
        this.policies = policies;
        this.advisories = advisories;
        this.fleet = fleet;
        jobs.every(
                "advisory-survey",
                QUIET_PERIOD,
                () -> database.read(this::trigger).ifPresent(this::survey));
    }

    private Optional<Trigger> trigger(Sql sql) {
        Instant now = Instant.now();
        Progress progress = Progress.read(sql);
        ActivePolicy active = policies.current(sql);
        Instant changedAt = AdvisoryTable.changedAt(sql).orElse(Instant.EPOCH);
        boolean changed = changedAt.isAfter(progress.advisoriesUntil())
                && Duration.between(changedAt, now).abs().compareTo(QUIET_PERIOD) > 0;
        boolean graceEnded = active.policy().gracePeriods().stream()
                .filter(grace -> !grace.isZero())
                .anyMatch(grace ->
                        AdvisoryTable.anyPublished(sql, progress.graceUntil().minus(grace), now.minus(grace)));
        boolean hasCause = changed || graceEnded || advisories.index().coverageEnds(progress.graceUntil(), now);
        return hasCause || !surveyed ? Optional.of(new Trigger(active, changedAt, hasCause)) : Optional.empty();
    }

    private void survey(Trigger trigger) {
        advisories.catchUp();
        Instant now = Instant.now();
        Policy policy = trigger.active().policy();
        boolean concerned = trigger.hasCause() && !policy.gracePeriods().isEmpty();
        if (concerned) {
            database.run(sql -> Progress.outdateVerdicts(sql, now));
        }
        if (concerned || (!surveyed && !policy.software().isEmpty())) {
            StoredJudge judge = new StoredJudge(Validators.applyingSoftwareRules(), policy, advisories.index(), now);
            Map<String, List<String>> affected = new HashMap<>();
            fleet.all().forEach(endpoint -> {
                for (String validator : judge.differing(endpoint)) {
                    List<String> ids = affected.computeIfAbsent(validator, name -> new ArrayList<>());
                    ids.add(endpoint.id());
                    if (ids.size() == ADDED_AT_ONCE) {
                        addToBacklog(validator, ids);
                    }
                }
            });
            affected.forEach(this::addToBacklog);
        }
        database.run(
                sql -> sql.statement("UPDATE rejudging_progress SET advisories_until = :advisories, grace_until = :now")
                        .bind("advisories", trigger.advisoriesUntil())
                        .bind("now", now)
                        .update());
        surveyed = true;
    }

    private void addToBacklog(String validator, List<String> affected) {
        database.run(sql -> {
            sql.lock(Backlog.LOCK);
            Backlog.add(sql, validator, affected, Instant.now());
        });
        affected.clear();
    }
}

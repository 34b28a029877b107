package io.muster.store.control.rejudging;

import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.control.policy.Policies;
import io.muster.store.control.validators.Aging;
import io.muster.store.control.validators.Validator;
import io.muster.store.control.validators.Validators;
import io.muster.store.ingest.fleet.Liveness;
import io.muster.store.ingest.fleet.LivenessReader;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Checks the endpoints whose time has come: asks connected ones for a sign of life, and adds silent and revoked ones to
 * the backlog.
 */
@Singleton
final class FreshnessChecker {
    private static final int TICKS_PER_SECOND = 2;
    private static final int BATCH = 1000;

    /** Behind the endpoint that an operator has just changed, and ahead of any fleet-wide work. */
    private static final Instant SOON = Instant.EPOCH.plusSeconds(1);

    private final Database database;
    private final Policies policies;
    private final LivenessReader liveness;
    private final int asksPerTick;

    FreshnessChecker(
            Database database,
            Policies policies,
            LivenessReader liveness,
            @ConfigProperty(name = "muster.store.asks-per-second", defaultValue = "500") int asksPerSecond) {
        if (asksPerSecond < TICKS_PER_SECOND) {
            throw new IllegalArgumentException("muster.store.asks-per-second must be at least " + TICKS_PER_SECOND);
        }
        this.database = database;
        this.policies = policies;
        this.liveness = liveness;
        this.asksPerTick = asksPerSecond / TICKS_PER_SECOND;
    }

    void start(@Observes StartupEvent event, Jobs jobs, IngestWatermark watermark, Publisher publisher) {
        jobs.every("freshness", Duration.ofSeconds(1).dividedBy(TICKS_PER_SECOND), () -> {
            if (database.write(sql -> FreshnessTable.anyDue(sql, Instant.now()))) {
                Instant storedUntil = watermark.advance();
                Publisher.await(checkDue(Instant.now().truncatedTo(ChronoUnit.MICROS), storedUntil).stream()
                        .map(id -> publisher.send(
                                ServiceTopics.PROMPTS, id, new Prompt(id, PromptKind.CONFIRM, List.of())))
                        .toList());
            }
        });
    }

    /** Returns the endpoints to ask. It stops early with any, so that they are asked when their rows say they were. */
    List<String> checkDue(Instant now, Instant storedUntil) {
        List<FreshnessCheck> checks;
        List<String> asked;
        do {
            checks = database.write(sql -> checkBatch(sql, now, storedUntil));
            asked = checks.stream()
                    .filter(FreshnessCheck::asks)
                    .map(check -> check.endpoint().id())
                    .toList();
        } while (checks.size() == BATCH && asked.isEmpty() && Instant.now().isBefore(now.plusSeconds(1)));
        return asked;
    }

    private List<FreshnessCheck> checkBatch(Sql sql, Instant now, Instant storedUntil) {
        sql.lock(Backlog.LOCK);
        int[] due = FreshnessTable.lockDue(sql, now, BATCH);
        Aging aging = policies.read(sql).aging();
        Map<Integer, Liveness> endpoints = liveness.of(sql, due);
        List<FreshnessCheck> checks = new ArrayList<>();
        for (int i = 0, asks = 0; i < due.length && asks < asksPerTick; i++) {
            Liveness endpoint = endpoints.get(due[i]);
            if (endpoint != null) {
                FreshnessCheck check = FreshnessCheck.of(endpoint, aging, now, storedUntil);
                checks.add(check);
                asks += check.asks() ? 1 : 0;
            }
        }
        FreshnessTable.store(sql, checks);
        for (Validator validator : Validators.ALL) {
            List<String> outdated = checks.stream()
                    .filter(check -> check.outdated().contains(validator.name()))
                    .map(check -> check.endpoint().id())
                    .toList();
            Backlog.add(sql, validator.name(), outdated, SOON);
        }
        return checks;
    }
}

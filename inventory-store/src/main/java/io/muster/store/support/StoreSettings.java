package io.muster.store.support;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** How long things stay fresh, and how long they are kept. */
@Singleton
public final class StoreSettings {
    private final Duration staleAfter;
    private final Duration history;
    private final Duration verdicts;
    private final Duration repeatedVerdicts;
    private final Duration audit;

    public StoreSettings(
            @ConfigProperty(name = "muster.store.stale-after", defaultValue = "P2D") Duration staleAfter,
            @ConfigProperty(name = "muster.store.retention.history", defaultValue = "P400D") Duration history,
            @ConfigProperty(name = "muster.store.retention.verdicts", defaultValue = "P90D") Duration verdicts,
            @ConfigProperty(name = "muster.store.retention.repeated-verdicts", defaultValue = "P1D") Duration repeated,
            @ConfigProperty(name = "muster.store.retention.audit", defaultValue = "P400D") Duration audit) {
        this.staleAfter = positive("stale-after", staleAfter);
        this.history = positive("retention.history", history);
        this.verdicts = positive("retention.verdicts", verdicts);
        this.repeatedVerdicts = Collections.min(List.of(positive("retention.repeated-verdicts", repeated), verdicts));
        this.audit = positive("retention.audit", audit);
    }

    /** The maximum age of an endpoint that the policy gives none. */
    public Duration staleAfter() {
        return staleAfter;
    }

    /** What was last heard of before this time is stale, unless the policy gives it another age. */
    public Instant staleBefore() {
        return Instant.now().minus(staleAfter);
    }

    public Instant historyHorizon() {
        return Instant.now().minus(history);
    }

    public Instant verdictHorizon() {
        return Instant.now().minus(verdicts);
    }

    /** Never before {@link #verdictHorizon}. */
    public Instant repeatedVerdictHorizon() {
        return Instant.now().minus(repeatedVerdicts);
    }

    public Instant auditHorizon() {
        return Instant.now().minus(audit);
    }

    /** Zero often means "for ever" elsewhere, and here it would delete everything. */
    private static Duration positive(String name, Duration value) {
        if (value.isZero() || value.isNegative()) {
            throw new IllegalArgumentException("muster.store." + name + " must be longer than zero, such as P30D");
        }
        return value;
    }
}

package io.muster.store.control.validators;

import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.software.MaxAges;
import io.muster.schemas.internal.ConnectionState;
import io.muster.schemas.internal.Lapse;
import io.muster.schemas.internal.LapseCause;
import io.muster.store.ingest.fleet.Liveness;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** When what an endpoint has told each validator stops counting, under one policy. */
public final class Aging {
    private final @Nullable Policy policy;

    /** With null, for a policy that cannot be read, each endpoint keeps the age that it had. */
    public Aging(@Nullable Policy policy) {
        this.policy = policy;
    }

    public Duration maxAge(Liveness endpoint) {
        return policy == null
                ? endpoint.lastCheck().maxAge()
                : MaxAges.of(policy, endpoint.id(), endpoint.labels(), endpoint.platform(), endpoint.defaultAge());
    }

    /**
     * The last sign of life that counts for this validator. What is optional can only count against an endpoint, so any
     * sign of life will do for it. All else must itself be renewed.
     */
    public Instant heardAt(Validator validator, Liveness endpoint) {
        Instant own = ownHeardAt(validator, endpoint);
        if (own.isAfter(Instant.EPOCH)
                && !validator.isOptional(policy == null ? Policy.DEFAULTS : policy, endpoint.id())) {
            return own;
        }
        return endpoint.heard().values().stream()
                .map(Liveness.Heard::at)
                .max(Comparator.naturalOrder())
                .orElse(own);
    }

    /** A revocation, or a silence that has been declared. Either lasts until the endpoint is heard. */
    public Optional<Lapse> lapse(Validator validator, Liveness endpoint) {
        Instant heardAt = heardAt(validator, endpoint);
        if (endpoint.revoked() || heardAt.isBefore(endpoint.restoredAt())) {
            return Optional.of(new Lapse(LapseCause.REVOKED, heardAt, ownHeardAt(validator, endpoint)));
        }
        Instant silentUntil = endpoint.lastCheck().silentUntil();
        return silentUntil == null || heardAt.isAfter(silentUntil)
                ? Optional.empty()
                : Optional.of(silence(validator, endpoint));
    }

    /** Whether it is past its age. An open connection stands in for an endpoint that cannot be asked. */
    public boolean isOverdue(Validator validator, Liveness endpoint, Instant now) {
        return endpoint.connection() != ConnectionState.SEND_ONLY
                && heardAt(validator, endpoint).plus(maxAge(endpoint)).isBefore(now);
    }

    /** The lapse that stands or is about to, given that an endpoint which is connected, or expected back, will answer. */
    Optional<Lapse> expectedLapse(Validator validator, Liveness endpoint, Instant now) {
        return lapse(validator, endpoint)
                .or(() -> endpoint.connection() == ConnectionState.CLOSED && isOverdue(validator, endpoint, now)
                        ? Optional.of(silence(validator, endpoint))
                        : Optional.empty());
    }

    private Lapse silence(Validator validator, Liveness endpoint) {
        return new Lapse(LapseCause.SILENT, heardAt(validator, endpoint), ownHeardAt(validator, endpoint));
    }

    private static Instant ownHeardAt(Validator validator, Liveness endpoint) {
        Liveness.Heard heard = endpoint.heard().get(validator.name());
        return heard == null ? Instant.EPOCH : heard.at();
    }
}

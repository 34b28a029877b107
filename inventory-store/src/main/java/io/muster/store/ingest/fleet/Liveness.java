package io.muster.store.ingest.fleet;

import io.muster.core.internal.version.Platform;
import io.muster.schemas.internal.ConnectionState;
import io.muster.schemas.internal.LapseCause;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that decides whether what an endpoint has said still counts.
 *
 * @param heard for each validator that has judged it
 * @param gatewayHeardAt when the gateway that holds its connection last reported, or the epoch
 * @param restoredAt when it was enrolled again after a revocation, or the epoch
 * @param defaultAge the age when the policy gives it none
 */
public record Liveness(
        int number,
        String id,
        Map<String, String> labels,
        Platform platform,
        Map<String, Heard> heard,
        ConnectionState connection,
        Instant gatewayHeardAt,
        boolean revoked,
        Instant restoredAt,
        Duration defaultAge,
        LastCheck lastCheck) {

    /**
     * What one validator has heard.
     *
     * @param at the last verdict that the endpoint itself caused, or the epoch
     * @param lapse what the standing verdict reports, if it reports one
     */
    public record Heard(Instant at, @Nullable LapseCause lapse) {}

    /** The migration describes each of these columns of {@code freshness}. */
    public record LastCheck(
            Duration maxAge,
            @Nullable Instant askedAt,
            @Nullable Instant askedAfter,
            @Nullable Instant silentUntil) {}
}

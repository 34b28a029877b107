package io.muster.store.control.rejudging;

import io.muster.core.internal.health.HealthJudge;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.PreviousVerdict;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.schemas.internal.Transport;
import io.muster.schemas.internal.WshRequest;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The requests that have a validator judge stored state. They have no route, since no endpoint awaits a reply. */
final class Requests {
    private Requests() {}

    /** Later than the standing verdict even when the gateway's clock is ahead, or the new one would not replace it. */
    static Instant time(@Nullable Verdict standing, Instant now) {
        return standing == null || standing.getTime().isBefore(now)
                ? now
                : standing.getTime().plus(1, ChronoUnit.MICROS);
    }

    static SwimaRequest software(String endpoint, Verdict standing, long policyVersion, Instant time) {
        return SwimaRequest.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(endpoint)
                .setReceivedAt(time)
                .setTrigger(SwimaTrigger.REJUDGE)
                .setPrevious(previous(standing, policyVersion))
                .build();
    }

    static WshRequest health(String endpoint, @Nullable Verdict standing, long policyVersion, Instant time) {
        WshRequest.Builder request = WshRequest.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(endpoint)
                .setReceivedAt(time)
                .setTransport(transport(endpoint, standing))
                .setPrevious(previous(standing, policyVersion));
        if (standing != null) {
            standing.getStatement().ifPresent(request::setStatement);
        }
        return request.build();
    }

    private static Transport transport(String endpoint, @Nullable Verdict standing) {
        if (standing == null || !endpoint.startsWith(HealthJudge.RELAYED_PREFIX)) {
            return Transport.PT_TLS;
        }
        return switch (standing.getFacts().getOrDefault("transport", "")) {
            case "RADIUS" -> Transport.RADIUS;
            case "HTTP" -> Transport.HTTP;
            default -> Transport.UNKNOWN;
        };
    }

    /** A validator that has said nothing of an endpoint has held nothing against it. */
    private static PreviousVerdict previous(@Nullable Verdict standing, long policyVersion) {
        if (standing == null) {
            return new PreviousVerdict(Result.COMPLIANT, List.of(), policyVersion);
        }
        List<String> failedRules = standing.getFindings().stream()
                .filter(Finding::getEnforced)
                .map(Finding::getRule)
                .distinct()
                .sorted()
                .toList();
        return new PreviousVerdict(standing.getResult(), failedRules, policyVersion);
    }
}

package io.muster.store.control.validators;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.health.HealthJudge;
import io.muster.core.internal.health.HealthJudgement;
import io.muster.core.internal.policy.Policy;
import io.muster.protocol.Bytes;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.Transport;
import io.muster.schemas.internal.WshRequest;
import io.muster.store.ingest.fleet.StoredEndpoint;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The Windows Security Health validator, which judges Statements of Health. */
final class HealthValidator implements Validator {
    @Override
    public String name() {
        return "wsh";
    }

    @Override
    public boolean appliesSoftwareRules() {
        return false;
    }

    @Override
    public boolean isRequired(Policy policy, String endpoint) {
        return policy.enforcement().requiresHealth(endpoint);
    }

    @Override
    public boolean isOptional(Policy policy, String endpoint) {
        return !isRequired(policy, endpoint);
    }

    @Override
    public boolean hasDeadline(Policy policy, Instant from, Instant to) {
        return policy.probationEnds(from, to);
    }

    @Override
    public Function<StoredEndpoint, Optional<Prediction>> predictor(
            Policy policy, AdvisoryIndex advisories, Instant now) {
        return endpoint -> {
            Optional<Verdict> latest = Optional.ofNullable(endpoint.verdicts().get(name()));
            Bytes statement =
                    latest.flatMap(Verdict::getStatement).map(Bytes::copyOf).orElse(null);
            return HealthJudge.judge(statement, endpoint.id(), policy, now)
                    .or(() -> latest.map(earlier -> HealthJudgement.NOT_REQUIRED))
                    .map(judgement -> new Prediction(judgement.result(), judgement.findings()));
        };
    }

    @Override
    public RejudgeAction rejudge(DueEndpoint due) {
        Verdict latest = due.latest();
        if (latest == null && !isRequired(due.active().policy(), due.id())) {
            return new RejudgeAction.Drop();
        }
        WshRequest.Builder request = WshRequest.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(due.id())
                .setReceivedAt(due.verdictTime())
                .setTransport(transport(due.id(), latest))
                .setPrevious(due.previous())
                .setLapse(due.lapse());
        if (latest != null) {
            latest.getStatement().ifPresent(request::setStatement);
        }
        return new RejudgeAction.Send<>(ServiceTopics.WSH_REQUESTS, due.id(), request.build());
    }

    private static Transport transport(String endpoint, @Nullable Verdict latest) {
        if (latest == null || !endpoint.startsWith(HealthJudge.RELAYED_PREFIX)) {
            return Transport.PT_TLS;
        }
        return switch (latest.getFacts().getOrDefault("transport", "")) {
            case "RADIUS" -> Transport.RADIUS;
            case "HTTP" -> Transport.HTTP;
            default -> Transport.UNKNOWN;
        };
    }
}

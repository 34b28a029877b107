package io.muster.validator.wsh;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.core.internal.health.Admission;
import io.muster.core.internal.health.HealthJudge;
import io.muster.core.internal.health.HealthJudgement;
import io.muster.core.internal.inventory.Doubts;
import io.muster.core.internal.policy.ActivePolicy;
import io.muster.protocol.Bytes;
import io.muster.schemas.Finding;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.HealthAnswer;
import io.muster.schemas.internal.Lapse;
import io.muster.schemas.internal.PreviousVerdict;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.Route;
import io.muster.schemas.internal.WshRequest;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** From a request to its verdict and reply, under one policy version. It reads no clock, so a redelivery repeats. */
final class WshValidator {
    static final String NAME = "wsh";

    private final long policyVersion;
    private final Judge judge;

    private interface Judge {
        Optional<HealthJudgement> judge(WshRequest request, @Nullable Bytes statement);
    }

    private WshValidator(long policyVersion, Judge judge) {
        this.policyVersion = policyVersion;
        this.judge = judge;
    }

    static WshValidator under(ActivePolicy active) {
        return new WshValidator(
                active.version(),
                (request, statement) ->
                        HealthJudge.judge(statement, request.getEndpoint(), active.policy(), request.getReceivedAt()));
    }

    /** For a policy that this release cannot read. Going on with the one before could admit whom the new one bars. */
    static WshValidator withoutPolicy(long version, String cause) {
        HealthJudgement failure = HealthJudgement.failed("Policy version " + version + " cannot be read: " + cause);
        return new WshValidator(version, (request, statement) -> Optional.of(failure));
    }

    ValidationOutput validate(WshRequest request) {
        Lapse lapse = request.getLapse().orElse(null);
        if (lapse != null) {
            return new ValidationOutput(lapsed(request, lapse), null, null);
        }
        Bytes statement = request.getStatement().map(Bytes::copyOf).orElse(null);
        PreviousVerdict previous = request.getPrevious().orElse(null);
        Route route = request.getRoute().orElse(null);
        Optional<HealthJudgement> judged = judge.judge(request, statement);
        if (judged.isEmpty() && route != null) {
            return new ValidationOutput(null, reply(request, route, null, null), null);
        }
        // The store gets a verdict in any case: an earlier "unknown" must not outlive the rule that caused it.
        HealthJudgement judgement = judged.orElse(HealthJudgement.NOT_REQUIRED);
        Verdict verdict = verdict(request, judgement);
        return new ValidationOutput(
                verdict,
                route == null ? null : reply(request, route, decision(verdict, judgement), answer(judgement)),
                previous != null && isConnected(request) && differs(verdict, previous)
                        ? new Prompt(request.getEndpoint(), PromptKind.REASSESS, List.of())
                        : null);
    }

    /** It keeps the statement and the transport, which the store takes from the verdict that stands. */
    private Verdict lapsed(WshRequest request, Lapse lapse) {
        Verdict.Builder verdict = Doubts.verdict(lapse);
        return verdict.setId(verdictId(request))
                .setEndpoint(request.getEndpoint())
                .setValidator(NAME)
                .setPolicyVersion(policyVersion)
                .setTime(request.getReceivedAt())
                .setFacts(withTransport(verdict.getFacts(), request))
                .setStatement(request.getStatement().orElse(null))
                .build();
    }

    private static String verdictId(WshRequest request) {
        return UUID.nameUUIDFromBytes((NAME + "/" + request.getId()).getBytes(UTF_8))
                .toString();
    }

    private static Map<String, String> withTransport(Map<String, String> others, WshRequest request) {
        Map<String, String> facts = new LinkedHashMap<>(others);
        switch (request.getTransport()) {
            case RADIUS -> facts.put("transport", "RADIUS");
            case HTTP -> facts.put("transport", "HTTP");
            case PT_TLS -> facts.put("transport", "PT-TLS");
            case UNKNOWN -> {}
        }
        return facts;
    }

    private Verdict verdict(WshRequest request, HealthJudgement judgement) {
        return new Verdict(
                verdictId(request),
                request.getEndpoint(),
                NAME,
                judgement.result(),
                policyVersion,
                request.getReceivedAt(),
                request.getRoute().isEmpty(),
                judgement.subject(),
                judgement.findings(),
                withTransport(judgement.facts(), request),
                request.getStatement().orElse(null));
    }

    private static Reply reply(
            WshRequest request, Route route, @Nullable Decision decision, @Nullable HealthAnswer answer) {
        return new Reply(request.getId(), request.getEndpoint(), route, null, List.of(), decision, answer, null);
    }

    private static Decision decision(Verdict verdict, HealthJudgement judgement) {
        List<Finding> findings = judgement.findings();
        return new Decision(
                verdict.getId(),
                verdict.getResult(),
                judgement.admission().access(),
                findings.stream().map(Finding::getMessage).collect(Collectors.joining("\n")),
                findings.stream()
                        .flatMap(finding -> finding.getRemediation().stream())
                        .distinct()
                        .toList());
    }

    private static HealthAnswer answer(HealthJudgement judgement) {
        Admission admission = judgement.admission();
        Bytes response = judgement.response();
        return new HealthAnswer(
                response == null ? null : ByteBuffer.wrap(response.toArray()),
                admission.probationEnd(),
                admission.remediationServers().stream()
                        .map(server -> ByteBuffer.wrap(server.getAddress()))
                        .toList(),
                admission.refused());
    }

    /** Only PT-TLS keeps a connection on which to tell the endpoint. */
    private static boolean isConnected(WshRequest request) {
        return !request.getEndpoint().startsWith(HealthJudge.RELAYED_PREFIX);
    }

    private static boolean differs(Verdict verdict, PreviousVerdict previous) {
        Set<String> failed =
                verdict.getFindings().stream().map(Finding::getRule).collect(Collectors.toSet());
        return verdict.getResult() != previous.getResult() || !failed.equals(Set.copyOf(previous.getFailedRules()));
    }
}

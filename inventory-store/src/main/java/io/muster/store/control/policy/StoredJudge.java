package io.muster.store.control.policy;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.health.HealthJudge;
import io.muster.core.internal.health.HealthJudgement;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.software.Evaluation;
import io.muster.core.internal.software.SoftwareRules;
import io.muster.core.internal.software.Subject;
import io.muster.protocol.Bytes;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.Verdict;
import io.muster.store.support.http.Results;
import io.muster.store.ingest.fleet.StoredEndpoint;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Foresees, with the validators' own rules, what they would say of stored endpoints. It makes no verdict, and serves
 * one pass over the fleet.
 */
public final class StoredJudge {
    public static final String SWIMA = "swima";
    public static final String WSH = "wsh";

    /** The validator's findings about the exchange itself. Only the endpoint can lift them. */
    private static final Set<String> NOT_FROM_POLICY = Set.of("cloned-endpoint", "second-collector");

    /** A result with its reasons. */
    public record Outcome(Result result, List<Finding> findings) {}

    private final Policy policy;
    private final SoftwareRules.Pass rules;
    private final Instant now;

    public StoredJudge(Policy policy, AdvisoryIndex advisories, Instant now) {
        this.policy = policy;
        this.rules = SoftwareRules.of(policy).pass(advisories, now);
        this.now = now;
    }

    /** After an error the stored inventory is only the last good one, so no policy can clear the endpoint by it. */
    public static boolean restsOnInventory(Verdict software) {
        return software.getResult() != Result.ERROR;
    }

    /** By both validators, the worse winning. */
    Outcome judge(StoredEndpoint endpoint) {
        List<Outcome> outcomes = Stream.concat(software(endpoint).stream(), health(endpoint).stream())
                .toList();
        return new Outcome(
                Results.worst(outcomes.stream().map(Outcome::result)),
                outcomes.stream()
                        .flatMap(outcome -> outcome.findings().stream())
                        .toList());
    }

    /** Empty for an endpoint whose software has never been judged. */
    public Optional<Outcome> software(StoredEndpoint endpoint) {
        Verdict standing = endpoint.verdicts().get(SWIMA);
        List<SoftwareRecord> records = endpoint.records();
        if (standing == null) {
            return Optional.empty();
        }
        if (records == null || !restsOnInventory(standing)) {
            return Optional.of(new Outcome(standing.getResult(), standing.getFindings()));
        }
        Evaluation evaluation =
                rules.evaluate(new Subject(endpoint.id(), endpoint.labels(), endpoint.system(), records));
        List<Finding> findings = Stream.concat(
                        evaluation.findings().stream(),
                        standing.getFindings().stream().filter(finding -> NOT_FROM_POLICY.contains(finding.getRule())))
                .toList();
        return Optional.of(new Outcome(new Evaluation(findings).result(), findings));
    }

    private Optional<Outcome> health(StoredEndpoint endpoint) {
        Optional<Verdict> standing = Optional.ofNullable(endpoint.verdicts().get(WSH));
        Bytes statement =
                standing.flatMap(Verdict::getStatement).map(Bytes::copyOf).orElse(null);
        return HealthJudge.judge(statement, endpoint.id(), policy, now)
                .or(() -> standing.map(earlier -> HealthJudgement.NOT_REQUIRED))
                .map(judgement -> new Outcome(judgement.result(), judgement.findings()));
    }
}

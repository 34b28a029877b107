package io.muster.store.control.validators;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.inventory.Doubts;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.software.Evaluation;
import io.muster.core.internal.software.SoftwareRules;
import io.muster.core.internal.software.Subject;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.store.ingest.fleet.StoredEndpoint;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;

/** The SWIMA validator, which judges inventories. */
final class SoftwareValidator implements Validator {
    /** The validator's findings about the exchange itself. Only the endpoint can lift them. */
    private static final Set<String> NOT_FROM_POLICY = Set.of("cloned-endpoint", "second-collector");

    /** How long after a verdict its inventory may still be on the way to the store. */
    private static final Duration REPORT_LAG = Duration.ofMinutes(1);

    @Override
    public String name() {
        return "swima";
    }

    @Override
    public boolean appliesSoftwareRules() {
        return true;
    }

    @Override
    public boolean isRequired(Policy policy, String endpoint) {
        return false;
    }

    @Override
    public boolean isOptional(Policy policy, String endpoint) {
        return false;
    }

    @Override
    public boolean hasDeadline(Policy policy, Instant from, Instant to) {
        return policy.exceptionExpires(from, to);
    }

    @Override
    public Function<StoredEndpoint, Optional<Prediction>> predictor(
            Policy policy, AdvisoryIndex advisories, Instant now) {
        SoftwareRules.Pass rules = SoftwareRules.of(policy).pass(advisories, now);
        return endpoint ->
                Optional.ofNullable(endpoint.verdicts().get(name())).map(latest -> predict(rules, endpoint, latest));
    }

    @Override
    public RejudgeAction rejudge(DueEndpoint due) {
        Verdict latest = due.latest();
        if (latest == null || (due.lapse() == null && !restsOnInventory(latest))) {
            return new RejudgeAction.Drop();
        }
        if (due.lapse() == null && !due.hasInventory()) {
            return latest.getTime().plus(REPORT_LAG).isAfter(due.now())
                    ? new RejudgeAction.Postpone(due.now().plusSeconds(1))
                    : new RejudgeAction.Drop();
        }
        SwimaRequest request = SwimaRequest.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(due.id())
                .setReceivedAt(due.verdictTime())
                .setTrigger(SwimaTrigger.REJUDGE)
                .setPrevious(due.previous())
                .setLapse(due.lapse())
                .build();
        return new RejudgeAction.Send<>(ServiceTopics.SWIMA_REQUESTS, due.id(), request);
    }

    private static Prediction predict(SoftwareRules.Pass rules, StoredEndpoint endpoint, Verdict latest) {
        List<SoftwareRecord> records = endpoint.records();
        if (records == null || !restsOnInventory(latest)) {
            return new Prediction(latest.getResult(), latest.getFindings());
        }
        if (records.isEmpty()) {
            return new Prediction(Result.UNKNOWN, List.of(Doubts.EMPTY_INVENTORY));
        }
        Evaluation evaluation = rules.evaluate(
                new Subject(endpoint.id(), endpoint.labels(), endpoint.system(), endpoint.kernel(), records));
        List<Finding> findings = Stream.concat(
                        evaluation.findings().stream(),
                        latest.getFindings().stream().filter(finding -> NOT_FROM_POLICY.contains(finding.getRule())))
                .toList();
        return new Prediction(new Evaluation(findings).result(), findings);
    }

    /** Otherwise the stored inventory is only the last good one, so no policy can clear the endpoint by it. */
    private static boolean restsOnInventory(Verdict verdict) {
        if (verdict.getResult() == Result.ERROR) {
            return Doubts.isPolicyError(
                    Result.ERROR,
                    verdict.getFindings().stream().map(Finding::getRule).toList());
        }
        return !Doubts.isLapse(verdict) && !Doubts.isOfEmptyInventory(verdict);
    }
}

package io.muster.store.control.validators;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.inventory.Doubts;
import io.muster.core.internal.policy.Policy;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.store.ingest.fleet.StoredEndpoint;
import io.muster.store.support.http.Results;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Predicts, with the validators' own rules, what they would say of stored endpoints. It makes no verdict, and serves
 * one pass over the fleet.
 */
public final class StoredJudge {
    /** In the order in which the API lists an endpoint's verdicts. */
    private final SortedMap<String, Function<StoredEndpoint, Optional<Prediction>>> predictors = new TreeMap<>();

    public StoredJudge(List<Validator> validators, Policy policy, AdvisoryIndex advisories, Instant now) {
        Aging aging = new Aging(policy);
        for (Validator validator : validators) {
            var onStoredState = validator.predictor(policy, advisories, now);
            predictors.put(
                    validator.name(),
                    endpoint -> onStoredState
                            .apply(endpoint)
                            .map(predicted -> aging.expectedLapse(validator, endpoint.liveness(), now)
                                    .map(lapse -> new Prediction(Result.UNKNOWN, List.of(Doubts.finding(lapse))))
                                    .orElse(predicted)));
        }
    }

    /** The worst result, with all findings. */
    public Prediction judge(StoredEndpoint endpoint) {
        List<Prediction> predictions = predictors.values().stream()
                .flatMap(predictor -> predictor.apply(endpoint).stream())
                .toList();
        return new Prediction(
                Results.worst(predictions.stream().map(Prediction::result)),
                predictions.stream()
                        .flatMap(each -> each.findings().stream())
                        .distinct()
                        .toList());
    }

    /** The names of the validators whose findings would differ from those of their latest verdict. */
    public List<String> differing(StoredEndpoint endpoint) {
        return predictors.entrySet().stream()
                .filter(entry -> {
                    Verdict latest = endpoint.verdicts().get(entry.getKey());
                    return latest != null
                            && entry.getValue()
                                    .apply(endpoint)
                                    .filter(predicted -> !predicted.findings().equals(latest.getFindings()))
                                    .isPresent();
                })
                .map(Map.Entry::getKey)
                .toList();
    }
}

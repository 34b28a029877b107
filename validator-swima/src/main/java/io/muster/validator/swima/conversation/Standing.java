package io.muster.validator.swima.conversation;

import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.PreviousVerdict;
import java.util.Set;
import java.util.stream.Collectors;

/** As much of a verdict as decides whether the endpoint must hear the next one. */
public record Standing(Result result, Set<String> failedRules) {
    static Standing of(Verdict verdict) {
        return new Standing(
                verdict.getResult(),
                verdict.getFindings().stream()
                        .filter(Finding::getEnforced)
                        .map(Finding::getRule)
                        .collect(Collectors.toUnmodifiableSet()));
    }

    static Standing of(PreviousVerdict previous) {
        return new Standing(previous.getResult(), Set.copyOf(previous.getFailedRules()));
    }
}

package io.muster.validator.swima.conversation;

import io.muster.core.internal.inventory.Doubts;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.PreviousVerdict;
import java.util.Set;
import java.util.stream.Collectors;

/** As much of a verdict as decides whether the endpoint must hear the next one. */
public record VerdictSummary(Result result, Set<String> failedRules) {
    static VerdictSummary of(Verdict verdict) {
        return new VerdictSummary(
                verdict.getResult(),
                verdict.getFindings().stream()
                        .filter(Finding::getEnforced)
                        .map(Finding::getRule)
                        .collect(Collectors.toUnmodifiableSet()));
    }

    static VerdictSummary of(PreviousVerdict previous) {
        return new VerdictSummary(previous.getResult(), Set.copyOf(previous.getFailedRules()));
    }

    boolean isCollectorError() {
        return result == Result.ERROR && !Doubts.isPolicyError(result, failedRules);
    }
}

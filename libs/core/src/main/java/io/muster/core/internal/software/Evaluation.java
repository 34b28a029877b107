package io.muster.core.internal.software;

import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import java.util.List;

/** What the software rules found, in the policy's order. A rule that passes has no finding. */
public record Evaluation(List<Finding> findings) {

    public Evaluation {
        findings = List.copyOf(findings);
    }

    /** A certain failure outweighs doubt, and doubt never yields {@code compliant}. */
    public Result result() {
        List<Result> results = findings.stream()
                .filter(Finding::getEnforced)
                .map(Finding::getResult)
                .toList();
        if (results.contains(Result.NONCOMPLIANT)) {
            return Result.NONCOMPLIANT;
        }
        return results.isEmpty() ? Result.COMPLIANT : Result.UNKNOWN;
    }
}

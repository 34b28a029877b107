package io.muster.store.ingest.verdicts;

import io.muster.schemas.Finding;
import io.muster.store.support.http.Results;
import org.jspecify.annotations.Nullable;

/** A finding as the API shows it. It is also stored in this form, so a component may be added but not renamed. */
public record FindingView(
        String rule,
        String message,
        String result,
        boolean enforced,
        @Nullable String remediation,
        @Nullable String softwareId) {

    public static FindingView of(Finding finding) {
        return new FindingView(
                finding.getRule(),
                finding.getMessage(),
                Results.name(finding.getResult()),
                finding.getEnforced(),
                finding.getRemediation().orElse(null),
                finding.getSoftwareId().orElse(null));
    }

    Finding toFinding() {
        return new Finding(rule, message, Results.parse(result), enforced, remediation, softwareId);
    }
}

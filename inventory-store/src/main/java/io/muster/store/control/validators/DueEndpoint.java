package io.muster.store.control.validators;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Lapse;
import io.muster.schemas.internal.PreviousVerdict;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint that one validator is due to judge again.
 *
 * @param latest that validator's verdict, or null if it has made none
 * @param lapse why nothing that the endpoint has told that validator counts any more, or null if it does
 */
public record DueEndpoint(
        String id,
        boolean hasInventory,
        @Nullable Verdict latest,
        @Nullable Lapse lapse,
        ActivePolicy active,
        Instant now) {

    /** Later than the latest verdict even when the gateway's clock is ahead, or the new one would not replace it. */
    public Instant verdictTime() {
        return latest == null || latest.getTime().isBefore(now)
                ? now
                : latest.getTime().plus(1, ChronoUnit.MICROS);
    }

    /** A validator that has said nothing of an endpoint has held nothing against it. */
    PreviousVerdict previous() {
        if (latest == null) {
            return new PreviousVerdict(Result.COMPLIANT, List.of(), active.version());
        }
        List<String> failedRules = latest.getFindings().stream()
                .filter(Finding::getEnforced)
                .map(Finding::getRule)
                .distinct()
                .sorted()
                .toList();
        return new PreviousVerdict(latest.getResult(), failedRules, active.version());
    }
}

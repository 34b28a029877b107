package io.muster.core.internal.inventory;

import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Lapse;
import io.muster.schemas.internal.LapseCause;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** The findings that stand in place of the policy's, since there is nothing current to apply it to. */
public final class Doubts {
    public static final String UNREADABLE_POLICY = "policy";

    public static final Finding EMPTY_INVENTORY = unknown(
            "empty-inventory",
            "The endpoint reported no software at all, as a collector does when its source has failed.",
            "Check the software inventory collector's log, and that it can read the package database.");

    private static final Finding REVOKED = unknown(
            "revoked",
            "The endpoint's credential was revoked, and it has not been heard under a new one.",
            "Enroll the endpoint again, or delete it.");

    private Doubts() {}

    /** The same for as long as the lapse lasts, so that judging again only repeats a verdict. */
    public static Finding finding(Lapse lapse) {
        return lapse.getCause() == LapseCause.REVOKED
                ? REVOKED
                : unknown(
                        "silent",
                        "The endpoint has gone unheard for longer than its maximum age. It was last heard at "
                                + lapse.getSince().truncatedTo(ChronoUnit.SECONDS) + ".",
                        "Start the agent on the endpoint, or delete the endpoint if it is gone.");
    }

    /** The verdict on a lapse, but for its ID, endpoint, validator, policy version and time. */
    public static Verdict.Builder verdict(Lapse lapse) {
        return Verdict.newBuilder()
                .setResult(Result.UNKNOWN)
                .setRejudged(true)
                .setSubject("nothing current")
                .setFindings(List.of(finding(lapse)))
                .setFacts(Map.of(Evidence.HEARD_FACT, lapse.getHeardAt().toString()));
    }

    /** By its fact, since a rule of the policy may bear any name. */
    public static boolean isLapse(Verdict verdict) {
        return verdict.getFacts().containsKey(Evidence.HEARD_FACT);
    }

    /** An error that the next policy can lift. No rule gives an error, so none can be taken for it. */
    public static boolean isPolicyError(Result result, Collection<String> failedRules) {
        return result == Result.ERROR && failedRules.contains(UNREADABLE_POLICY);
    }

    /** Whether the verdict was given on an inventory without records. */
    public static boolean isOfEmptyInventory(Verdict verdict) {
        return verdict.getFindings().stream()
                .anyMatch(finding -> finding.getRule().equals(EMPTY_INVENTORY.getRule())
                        && finding.getMessage().equals(EMPTY_INVENTORY.getMessage()));
    }

    private static Finding unknown(String rule, String message, String remediation) {
        return new Finding(rule, message, Result.UNKNOWN, true, remediation, null);
    }
}

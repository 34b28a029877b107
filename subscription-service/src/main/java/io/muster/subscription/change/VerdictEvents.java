package io.muster.subscription.change;

import io.muster.core.internal.inventory.Evidence;
import io.muster.protocol.Bytes;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.VerdictChange;
import io.muster.schemas.internal.LatestVerdict;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Tells a verdict that says something new from one that does not. */
public final class VerdictEvents {
    private static final int MAX_FINDINGS = 50;
    private static final int MAX_RULES = 200;
    private static final int MAX_NAME = 128;
    private static final int MAX_TEXT = 512;

    private VerdictEvents() {}

    /**
     * Whether a verdict takes the place of the same validator's standing one, by the rule that the store follows too.
     * A validator that restarts repeats its last few verdicts, and one that judges stored state again races with the
     * endpoint, whose own last word wins.
     */
    public static boolean replaces(Verdict verdict, LatestVerdict standing) {
        boolean notOlder = !verdict.getTime().isBefore(standing.getTime());
        return verdict.getRejudged()
                ? notOlder
                        && !Evidence.isOverruled(verdict.getFacts(), standing.getHeardAt())
                        && statement(verdict).equals(standing.getStatement())
                        && !Evidence.isOlder(
                                verdict.getFacts(), standing.getEvidenceAt().orElse(null))
                : notOlder || verdict.getTime().isAfter(standing.getHeardAt());
    }

    /** The name under which a verdict's validator is kept. */
    public static String validator(Verdict verdict) {
        return new Truncator().text(verdict.getValidator(), MAX_NAME);
    }

    /** What is kept of a verdict. */
    public static LatestVerdict summary(Verdict verdict, Optional<LatestVerdict> previous) {
        List<String> failedRules = verdict.getFindings().stream()
                .filter(Finding::getEnforced)
                .filter(finding -> finding.getResult() != Result.COMPLIANT)
                .map(Finding::getRule)
                .distinct()
                .sorted()
                .toList();
        Truncator truncator = new Truncator();
        List<Finding> findings = verdict.getFindings();
        if (findings.size() > MAX_FINDINGS) {
            findings = findings.stream()
                    .sorted(Comparator.comparing(Finding::getEnforced).reversed())
                    .toList();
        }
        VerdictChange change = new VerdictChange(
                truncator.text(verdict.getId(), MAX_NAME),
                truncator.text(verdict.getValidator(), MAX_NAME),
                verdict.getResult(),
                verdict.getPolicyVersion(),
                truncator.list(failedRules, MAX_RULES).stream()
                        .map(rule -> truncator.text(rule, MAX_NAME))
                        .toList(),
                truncator.list(findings, MAX_FINDINGS).stream()
                        .map(finding -> clip(finding, truncator))
                        .toList(),
                null,
                List.of());
        Instant heardAt = verdict.getRejudged()
                ? previous.map(LatestVerdict::getHeardAt).orElse(Instant.EPOCH)
                : verdict.getTime();
        return new LatestVerdict(
                verdict.getTime(),
                heardAt,
                statement(verdict),
                Origin.digest(failedRules),
                change,
                truncator.truncated(),
                Evidence.time(verdict.getFacts()));
    }

    /** The event for a verdict that follows the same validator's previous one, if it differs from that. */
    public static Optional<ChangeEvent> change(Origin origin, Optional<LatestVerdict> previous, LatestVerdict next) {
        if (previous.isEmpty()) {
            return Optional.of(current(origin, next));
        }
        LatestVerdict before = previous.get();
        if (before.getVerdict().getResult() == next.getVerdict().getResult()
                && before.getFailedRules().equals(next.getFailedRules())) {
            return Optional.empty();
        }
        VerdictChange change = VerdictChange.newBuilder(next.getVerdict())
                .setPreviousResult(before.getVerdict().getResult())
                .setPreviousFailedRules(before.getVerdict().getFailedRules())
                .build();
        return Optional.of(origin.verdict(change, next.getTruncated() || before.getTruncated()));
    }

    public static ChangeEvent current(Origin origin, LatestVerdict latest) {
        return origin.verdict(latest.getVerdict(), latest.getTruncated());
    }

    private static String statement(Verdict verdict) {
        return verdict.getStatement()
                .map(bytes ->
                        UUID.nameUUIDFromBytes(Bytes.copyOf(bytes).toArray()).toString())
                .orElse("");
    }

    private static Finding clip(Finding finding, Truncator truncator) {
        return new Finding(
                truncator.text(finding.getRule(), MAX_NAME),
                truncator.text(finding.getMessage(), MAX_TEXT),
                finding.getResult(),
                finding.getEnforced(),
                truncator.text(finding.getRemediation(), MAX_TEXT),
                truncator.text(finding.getSoftwareId(), MAX_TEXT));
    }
}

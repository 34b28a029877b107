package io.muster.gateway.broker;

import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Combines the validators' decisions into what a RESULT batch says. The worse wins. */
final class Recommendations {
    private static final List<Result> BEST_FIRST =
            List.of(Result.COMPLIANT, Result.UNKNOWN, Result.ERROR, Result.NONCOMPLIANT);
    private static final Comparator<Decision> WORST_FIRST =
            Comparator.comparingInt(decision -> -BEST_FIRST.indexOf(decision.getResult()));
    private static final Pattern LINK = Pattern.compile("https?://[!-~]+");
    private static final int MAX_REMEDIATIONS = 100;
    private static final String LANGUAGE = "en";

    private Recommendations() {}

    /** Stands in for a validator that replied without ever deciding. */
    static Decision undecided(String subject) {
        String reason = "The endpoint's " + subject + " has not been judged.";
        return new Decision("", Result.UNKNOWN, Access.RESTRICTED, reason, List.of());
    }

    /** Stands in for a validator that did not reply. */
    static Decision unanswered(String reason) {
        return new Decision("", Result.ERROR, Access.RESTRICTED, reason, List.of());
    }

    /** Takes at least one decision. */
    static List<PbMessage> combine(List<Decision> decisions) {
        List<Decision> sorted = decisions.stream().sorted(WORST_FIRST).toList();
        boolean restricted = sorted.stream().anyMatch(decision -> decision.getAccess() == Access.RESTRICTED);
        List<PbMessage> messages = new ArrayList<>();
        messages.add(new PbMessage.Assessment(assessment(sorted.get(0).getResult())));
        messages.add(new PbMessage.Recommendation(
                restricted ? AccessRecommendation.QUARANTINED : AccessRecommendation.ALLOWED));
        sorted.stream()
                .map(Decision::getReason)
                .filter(reason -> !reason.isBlank())
                .distinct()
                .forEach(reason -> messages.add(new PbMessage.ReasonString(reason, LANGUAGE)));
        sorted.stream()
                .flatMap(decision -> decision.getRemediation().stream())
                .distinct()
                .limit(MAX_REMEDIATIONS)
                .forEach(text -> messages.add(new PbMessage.RemediationParameters(
                        LINK.matcher(text).matches()
                                ? new Remediation.Uri(text)
                                : new Remediation.Text(text, LANGUAGE))));
        return messages;
    }

    private static AssessmentResult assessment(Result result) {
        return switch (result) {
            case COMPLIANT -> AssessmentResult.COMPLIANT;
            case NONCOMPLIANT -> AssessmentResult.NONCOMPLIANT_MAJOR;
            case ERROR -> AssessmentResult.ERROR;
            case UNKNOWN -> AssessmentResult.UNKNOWN;
        };
    }
}

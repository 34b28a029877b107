package io.muster.core.internal.software;

import io.muster.core.internal.advisory.Cves;
import io.muster.core.internal.advisory.Vulnerability;
import io.muster.core.internal.policy.Exemption;
import io.muster.core.internal.policy.Glob;
import io.muster.core.internal.policy.Rule;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Software;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Records what one rule finds on one endpoint, applying the rule's mode, exceptions and remediation text. */
final class RuleFindings {
    private static final int LONGEST_QUOTE = 300;

    private final Rule rule;
    private final boolean inDoubt;
    private final ScopeMatcher scopes;
    private final Instant now;
    private final List<Finding> findings;
    private @Nullable List<Exemption> exemptions;

    RuleFindings(Rule rule, ScopeMatcher.Answer applies, ScopeMatcher scopes, Instant now, List<Finding> findings) {
        this.rule = rule;
        this.inDoubt = applies == ScopeMatcher.Answer.MAYBE;
        this.findings = findings;
        this.scopes = scopes;
        this.now = now;
    }

    /** Keeps an endpoint's very long text from swelling a verdict. */
    static String shortened(String text) {
        if (text.length() <= LONGEST_QUOTE) {
            return text;
        }
        int end = Character.isLowSurrogate(text.charAt(LONGEST_QUOTE)) ? LONGEST_QUOTE - 1 : LONGEST_QUOTE;
        return text.substring(0, end) + "...";
    }

    /** The words of the exception, if there is one, that covers the whole rule. */
    private Optional<String> excuse() {
        return excuse(exemption -> exemption.advisories().isEmpty());
    }

    /** Likewise for a vulnerability. One of several CVEs is excepted by its ID, or when each of them is. */
    Optional<String> excuse(Vulnerability found) {
        if (exemptions().isEmpty()) {
            return Optional.empty();
        }
        List<Optional<String>> ofCves =
                found.cves().stream().map(cve -> excuseCve(cve, found)).toList();
        boolean allExcepted = !ofCves.isEmpty() && ofCves.stream().allMatch(Optional::isPresent);
        return excuse().or(() -> excuseNamed(found.advisory().getId()))
                .or(() -> allExcepted ? ofCves.get(0) : Optional.empty());
    }

    /** A CVE is excepted by its ID, or by that of an advisory about it. */
    private Optional<String> excuseCve(String cve, Vulnerability found) {
        return excuseNamed(cve)
                .or(() -> found.advisories().stream()
                        .filter(advisory -> Cves.of(advisory).contains(cve))
                        .flatMap(advisory -> excuseNamed(advisory.getId()).stream())
                        .findFirst());
    }

    /** Those in force here and now. Most rules find nothing, and never ask. */
    private List<Exemption> exemptions() {
        if (exemptions == null) {
            exemptions = rule.exceptions().stream()
                    .filter(exemption -> now.isBefore(exemption.expires()))
                    .filter(exemption -> scopes.test(exemption.scope()) == ScopeMatcher.Answer.YES)
                    .toList();
        }
        return exemptions;
    }

    private Optional<String> excuseNamed(String name) {
        return excuse(exemption -> Glob.anyMatches(exemption.advisories(), name.toUpperCase(Locale.ROOT)));
    }

    private Optional<String> excuse(Predicate<Exemption> covers) {
        return exemptions().stream()
                .filter(covers)
                .findFirst()
                .map(exemption -> "Excepted until " + exemption.expires() + ": " + exemption.reason());
    }

    void add(Result result, String message, @Nullable String remedy, @Nullable Software about) {
        add(result, message, remedy, about, excuse().orElse(null));
    }

    /** Adds a finding that, if it has an excuse, is reported and does not count. */
    void add(
            Result result, String message, @Nullable String remedy, @Nullable Software about, @Nullable String excuse) {
        String doubt = inDoubt ? " The rule may not apply: the endpoint's operating system is not known." : "";
        findings.add(new Finding(
                rule.id(),
                message + doubt + (excuse == null ? "" : " " + excuse),
                inDoubt ? Result.UNKNOWN : result,
                rule.mode() == Rule.Mode.ENFORCE && excuse == null,
                result == Result.NONCOMPLIANT && rule.remediation() != null ? rule.remediation() : remedy,
                about == null ? null : about.getSoftwareId()));
    }
}

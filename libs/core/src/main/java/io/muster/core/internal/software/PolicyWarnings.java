package io.muster.core.internal.software;

import io.muster.core.internal.policy.Condition;
import io.muster.core.internal.policy.Exemption;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.policy.Rule;
import io.muster.schemas.Software;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds what a policy allows but its author probably does not mean. */
public final class PolicyWarnings {
    private PolicyWarnings() {}

    /** A test for the software that {@link #of} needs to know of. Empty if it needs none. */
    public static Optional<Predicate<Software>> concerns(Policy policy) {
        if (policy.software().stream()
                .allMatch(rule -> rule.condition().selectors().isEmpty())) {
            return Optional.empty();
        }
        TextSearch<?> names = SelectorCheck.search(policy, Condition.Selector::name);
        TextSearch<?> identifiers = SelectorCheck.search(policy, Condition.Selector::softwareId);
        return Optional.of(
                software -> software.getName().filter(names::mightMatch).isPresent()
                        || identifiers.mightMatch(software.getSoftwareId()));
    }

    /** Whole sentences, bounded in number and length. */
    public static List<String> of(Policy policy, Fleet fleet, Instant now) {
        Warnings warnings = new Warnings();
        List<NamedScope> scopes = NamedScope.all(policy, now);
        if (!fleet.endpoints().isEmpty()) {
            compare(policy, fleet, new ScopeCheck(scopes, fleet.endpoints(), warnings), now, warnings);
        } else if (!scopes.stream().allMatch(NamedScope::isEveryEndpoint)) {
            warnings.add(
                    Warnings.Kind.NO_ENDPOINT,
                    "There are no endpoints yet, so the policy's scopes match none. Check it again once some are enrolled.");
        }
        policy.software().forEach(rule -> checkExceptions(rule, now, warnings));
        checkFreshnessOrder(NamedScope.freshness(policy), warnings);
        if (policy.probationEnds(Instant.MIN, now)) {
            warnings.add(
                    Warnings.Kind.PAST,
                    "Probation ended at " + policy.enforcement().probationUntil()
                            + ", so unhealthy clients are restricted.");
        }
        return warnings.toList();
    }

    private static void compare(Policy policy, Fleet fleet, ScopeCheck scopes, Instant now, Warnings warnings) {
        SelectorCheck selectors = new SelectorCheck(policy, fleet, warnings);
        BitSet all = scopes.everyEndpoint();
        for (Rule rule : policy.software()) {
            BitSet scope = scopes.check(NamedScope.of(rule), all);
            NamedScope.exceptions(rule, now).forEach(exception -> scopes.check(exception, scope));
            selectors.check(rule, scope);
        }
        selectors.finish();
        NamedScope.freshness(policy).forEach(entry -> scopes.check(entry, all));
        scopes.check(NamedScope.requireHealth(policy), all);
    }

    private static void checkExceptions(Rule rule, Instant now, Warnings warnings) {
        String which = "An exception of the rule " + Warnings.shortened(rule.id());
        for (Exemption exemption : rule.exceptions()) {
            if (!exemption.expires().isAfter(now)) {
                warnings.add(Warnings.Kind.PAST, which + " expired at " + exemption.expires() + ".");
            } else if (exemption.scope().equals(NamedScope.EVERY_ENDPOINT)) {
                String effect = exemption.advisories().isEmpty() ? "turns the rule off" : "excepts its advisories";
                warnings.add(
                        Warnings.Kind.NO_SCOPE,
                        which + " has no scope, so it " + effect + " for every endpoint until " + exemption.expires()
                                + ". Give it endpoints, labels or os, or write endpoints: \"*\" if that is meant.");
            }
        }
    }

    private static void checkFreshnessOrder(List<NamedScope> entries, Warnings warnings) {
        entries.stream()
                .limit(Math.max(0, entries.size() - 1))
                .filter(NamedScope::isEveryEndpoint)
                .findFirst()
                .ifPresent(entry -> warnings.add(
                        Warnings.Kind.NO_ENDPOINT,
                        entry.owner()
                                + " has no scope, so the entries after it match no endpoint. Move it to the end."));
    }
}

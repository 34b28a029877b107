package io.muster.core.internal.software;

import io.muster.core.internal.policy.Exemption;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.policy.Rule;
import io.muster.core.internal.policy.Scope;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A scope, with the words that begin a warning about it. */
record NamedScope(String owner, Scope scope) {
    static final Scope EVERY_ENDPOINT = new Scope(List.of(), Map.of(), List.of());

    static NamedScope of(Rule rule) {
        return new NamedScope("The rule " + Warnings.shortened(rule.id()), rule.scope());
    }

    /** The rule's exceptions that have not expired. */
    static List<NamedScope> exceptions(Rule rule, Instant now) {
        List<NamedScope> scopes = new ArrayList<>();
        for (int i = 0; i < rule.exceptions().size(); i++) {
            Exemption exemption = rule.exceptions().get(i);
            if (exemption.expires().isAfter(now)) {
                String which = rule.exceptions().size() == 1 ? "The exception" : "Exception " + (i + 1);
                scopes.add(new NamedScope(which + " of the rule " + Warnings.shortened(rule.id()), exemption.scope()));
            }
        }
        return scopes;
    }

    static List<NamedScope> freshness(Policy policy) {
        return IntStream.range(0, policy.freshness().size())
                .mapToObj(i -> new NamedScope(
                        "Entry " + (i + 1) + " of freshness",
                        policy.freshness().get(i).scope()))
                .toList();
    }

    static NamedScope requireHealth(Policy policy) {
        return new NamedScope(
                "enforcement.requireHealth", new Scope(policy.enforcement().requireHealth(), Map.of(), List.of()));
    }

    static List<NamedScope> all(Policy policy, Instant now) {
        List<NamedScope> scopes = new ArrayList<>();
        for (Rule rule : policy.software()) {
            scopes.add(of(rule));
            scopes.addAll(exceptions(rule, now));
        }
        scopes.addAll(freshness(policy));
        scopes.add(requireHealth(policy));
        return scopes;
    }

    boolean isEveryEndpoint() {
        return scope.equals(EVERY_ENDPOINT);
    }
}

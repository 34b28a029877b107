package io.muster.core.internal.software;

import io.muster.core.internal.policy.Glob;
import io.muster.core.internal.policy.Scope;
import io.muster.core.internal.version.Platform;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Warns of scopes that match no endpoint, or that miss some only by letter case. */
final class ScopeCheck {
    private final List<Fleet.Member> endpoints;
    private final ScopeSearch search;
    private final Warnings warnings;

    /** The endpoints of each system that has been reported. */
    private final Map<ScopeMatcher, BitSet> systems = new HashMap<>();

    private final Set<String> systemNames = new TreeSet<>();
    private final BitSet withoutSystem = new BitSet();

    ScopeCheck(Collection<NamedScope> scopes, List<Fleet.Member> endpoints, Warnings warnings) {
        this.endpoints = endpoints;
        this.warnings = warnings;
        search = new ScopeSearch(scopes, endpoints);
        Map<Platform, BitSet> byPlatform = new HashMap<>();
        for (int i = 0; i < endpoints.size(); i++) {
            Platform platform = endpoints.get(i).platform();
            if (platform == null || platform.product().isEmpty()) {
                withoutSystem.set(i);
            } else {
                byPlatform.computeIfAbsent(platform, unused -> new BitSet()).set(i);
            }
        }
        byPlatform.forEach((platform, members) -> {
            systems.put(new ScopeMatcher("", Map.of(), platform), members);
            systemNames.add((platform.product() + " " + platform.version()).strip());
        });
    }

    BitSet everyEndpoint() {
        BitSet all = new BitSet();
        all.set(0, endpoints.size());
        return all;
    }

    /**
     * Warns, and returns the endpoints that the scope is meant for: those it matches in any letter case, and those it
     * may match once they say what they run.
     *
     * @param within the endpoints of the rule, if this is an exception to it
     */
    BitSet check(NamedScope named, BitSet within) {
        BitSet meant = everyEndpoint();
        boolean explained = !checkSystems(named, meant);
        List<ScopePart> parts = ScopePart.of(named.scope());
        parts.forEach(part -> meant.and(search.find(part).anyCase()));
        boolean matchesSome = !meant.isEmpty();
        meant.and(within);
        for (ScopePart part : parts) {
            explained |= !checkPart(named.owner(), part, meant);
        }
        if (!explained && meant.isEmpty() && !within.isEmpty()) {
            String problem = matchesSome
                    ? " matches no endpoint that the rule applies to. Correct its scope, or remove it."
                    : " matches no endpoint, since none meets all parts of its scope at once. Correct or remove one.";
            warnings.add(Warnings.Kind.NO_ENDPOINT, named.owner() + problem);
        }
        return meant;
    }

    /** Returns false if it warned. */
    private boolean checkPart(String owner, ScopePart part, BitSet meant) {
        BitSet missed = (BitSet) meant.clone();
        missed.andNot(search.find(part).exact());
        if (!missed.isEmpty()) {
            Fleet.Member example = endpoints.get(missed.nextSetBit(0));
            warnings.add(
                    Warnings.Kind.LETTER_CASE,
                    part.missesByCase(owner, example.id(), example.labels(), missed.cardinality() - 1));
        }
        List<Glob> unmatched = new ArrayList<>();
        for (Glob glob : part.globs()) {
            ScopeSearch.Matches matches = search.find(part.label(), glob);
            if (matches.exact().isEmpty() && !matches.anyCase().intersects(missed)) {
                unmatched.add(glob);
            }
        }
        if (!unmatched.isEmpty()) {
            warnings.add(
                    Warnings.Kind.NO_ENDPOINT,
                    owner + " asks for " + new ScopePart(part.label(), unmatched).describe()
                            + ", which matches no endpoint. Check the spelling, unless such endpoints are still to come.");
        }
        return missed.isEmpty() && unmatched.isEmpty();
    }

    /** Takes the endpoints of other systems out of {@code meant}. Returns false if it warned. */
    private boolean checkSystems(NamedScope named, BitSet meant) {
        if (named.scope().os().isEmpty() || systems.isEmpty()) {
            return true;
        }
        BitSet possible = (BitSet) withoutSystem.clone();
        Set<Glob> unmatched = new LinkedHashSet<>(named.scope().os());
        for (Glob glob : named.scope().os()) {
            Scope alone = new Scope(List.of(), Map.of(), List.of(glob));
            systems.forEach((system, members) -> {
                if (system.test(alone) != ScopeMatcher.Answer.NO) {
                    possible.or(members);
                    unmatched.remove(glob);
                }
            });
        }
        meant.and(possible);
        if (!unmatched.isEmpty()) {
            warnings.add(
                    Warnings.Kind.NO_ENDPOINT,
                    named.owner() + " asks for the os " + Warnings.listed(unmatched, Warnings::quoted)
                            + ", which matches no endpoint. Compare it with what they report: "
                            + Warnings.listed(systemNames, Warnings::quoted) + ".");
        }
        return unmatched.isEmpty();
    }
}

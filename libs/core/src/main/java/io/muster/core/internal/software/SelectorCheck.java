package io.muster.core.internal.software;

import io.muster.core.internal.policy.Condition;
import io.muster.core.internal.policy.Condition.Selector;
import io.muster.core.internal.policy.Glob;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.policy.Rule;
import io.muster.core.internal.version.VersionOrder;
import io.muster.core.internal.version.VersionRange;
import io.muster.schemas.Software;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Warns of selectors that match no software, miss some only by letter case, or overlook its epoch. */
final class SelectorCheck {
    private final List<Fleet.Member> endpoints;
    private final TextSearch<Fleet.Installed> names;
    private final TextSearch<Fleet.Installed> identifiers;
    private final Warnings warnings;
    private final BitSet reported = new BitSet();
    private final List<String> forbiddenAndAbsent = new ArrayList<>();

    SelectorCheck(Policy policy, Fleet fleet, Warnings warnings) {
        this.warnings = warnings;
        endpoints = fleet.endpoints();
        names = search(policy, Selector::name);
        identifiers = search(policy, Selector::softwareId);
        for (Fleet.Installed item : fleet.software()) {
            item.software().getName().ifPresent(name -> names.add(item, name));
            identifiers.add(item, item.software().getSoftwareId());
        }
        for (int i = 0; i < endpoints.size(); i++) {
            reported.set(i, endpoints.get(i).platform() != null);
        }
    }

    static TextSearch<Fleet.Installed> search(Policy policy, Function<Selector, @Nullable Glob> field) {
        return new TextSearch<>(policy.software().stream()
                .flatMap(rule -> rule.condition().selectors().stream())
                .map(field)
                .filter(Objects::nonNull)
                .toList());
    }

    /** Only the software of the rule's own endpoints counts: a package can have an epoch on one system alone. */
    void check(Rule rule, BitSet scope) {
        if (!scope.intersects(reported)) {
            return;
        }
        String owner = NamedScope.of(rule).owner();
        rule.condition().accept(new Condition.Visitor() {
            @Override
            public void visit(Condition.Forbid forbid) {
                if (!checkMatches(owner, forbid.selector(), Search.Among.ALL, scope)) {
                    forbiddenAndAbsent.add(Warnings.shortened(rule.id()) + " (" + globs(forbid.selector()) + ")");
                }
            }

            @Override
            public void visit(Condition.Require require) {
                if (!checkMatches(owner, require.selector(), Search.Among.INSTALLATIONS, scope)) {
                    warnings.add(
                            Warnings.Kind.NO_SOFTWARE,
                            owner + " requires software with " + globs(require.selector())
                                    + ", which matches no endpoint in its scope, so none of them passes it."
                                    + " Check the spelling, or install the software first.");
                }
            }

            @Override
            public void visit(Condition.Vulnerable vulnerable) {
                // It names no software.
            }
        });
    }

    /** One warning for all, since finding nothing is what a forbid rule is for. */
    void finish() {
        if (!forbiddenAndAbsent.isEmpty()) {
            warnings.add(
                    Warnings.Kind.NO_SOFTWARE,
                    (forbiddenAndAbsent.size() == 1 ? "A forbid rule matches" : "Some forbid rules match")
                            + " no endpoint's software in any version: "
                            + Warnings.listed(forbiddenAndAbsent, text -> text)
                            + ". That is fine if it is not installed. If it should have been found, check the spelling.");
        }
    }

    /** Returns whether the globs match any software, in any letter case and version. */
    private boolean checkMatches(String owner, Selector selector, Search.Among among, BitSet scope) {
        List<Fleet.Installed> exact = new ArrayList<>();
        List<Fleet.Installed> missed = new ArrayList<>();
        visit(selector, (item, isExact) -> {
            if (among.includes(item.software()) && item.holders().intersects(scope)) {
                (isExact ? exact : missed).add(item);
            }
        });
        if (!missed.isEmpty()) {
            Software example = missed.get(0).software();
            boolean byName = selector.name() != null
                    && !selector.name().matches(example.getName().orElse(""));
            warnings.add(
                    Warnings.Kind.LETTER_CASE,
                    owner + " asks for software with " + globs(selector) + " and misses "
                            + Warnings.quoted(byName ? example.getName().orElse("") : example.getSoftwareId()) + " on "
                            + holder(missed.get(0), scope)
                            + " only by letter case. Spell it so, or write a letter in both cases, as in [Aa].");
        }
        if (selector.version() != null) {
            checkEpoch(owner, selector.version(), exact, scope);
        }
        return !exact.isEmpty() || !missed.isEmpty();
    }

    private void visit(Selector selector, BiConsumer<Fleet.Installed, Boolean> visitor) {
        Glob name = selector.name();
        Glob identifier = selector.softwareId();
        if (name == null) {
            identifiers.visit(Objects.requireNonNull(identifier), visitor);
        } else if (identifier == null) {
            names.visit(name, visitor);
        } else {
            Glob folded = LetterCase.fold(identifier);
            names.visit(name, (item, exactName) -> {
                String id = item.software().getSoftwareId();
                boolean exactId = identifier.matches(id);
                if (exactId || folded.matches(LetterCase.fold(id))) {
                    visitor.accept(item, exactName && exactId);
                }
            });
        }
    }

    private void checkEpoch(String owner, VersionRange range, List<Fleet.Installed> matches, BitSet scope) {
        for (Fleet.Installed item : matches) {
            Software software = item.software();
            String version = software.getVersion().orElse("");
            String epoch = VersionOrder.epoch(version).orElse(null);
            String bound = epoch == null ? null : range.boundWithoutEpoch(epoch).orElse(null);
            if (bound != null) {
                String installed = Warnings.shortened(software.getName().orElse(software.getSoftwareId())) + " "
                        + Warnings.shortened(version);
                warnings.add(
                        Warnings.Kind.EPOCH,
                        owner + " compares with " + Warnings.quoted(bound) + ", which has no epoch, but "
                                + holder(item, scope) + " has " + installed
                                + ". A version with an epoch is above every version without one. Write "
                                + Warnings.quoted(epoch + ":" + bound) + ".");
                return;
            }
        }
    }

    private String holder(Fleet.Installed item, BitSet scope) {
        int first = item.holders().stream().filter(scope::get).findFirst().orElseThrow();
        return "the endpoint " + Warnings.quoted(endpoints.get(first).id());
    }

    private static String globs(Selector selector) {
        StringJoiner words = new StringJoiner(" and ");
        if (selector.name() != null) {
            words.add("the name " + Warnings.quoted(selector.name()));
        }
        if (selector.softwareId() != null) {
            words.add("the softwareId " + Warnings.quoted(selector.softwareId()));
        }
        return words.toString();
    }
}

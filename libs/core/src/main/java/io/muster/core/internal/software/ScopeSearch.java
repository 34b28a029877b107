package io.muster.core.internal.software;

import io.muster.core.internal.policy.Glob;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the endpoints that the parts of some scopes match. A set of endpoints holds their positions in the list. */
final class ScopeSearch {
    private static final int REMEMBERED = 2000;

    /** The endpoints that match as the judge compares, and those that match in any letter case. */
    record Matches(BitSet exact, BitSet anyCase) {
        Matches() {
            this(new BitSet(), new BitSet());
        }
    }

    /** An endpoint's name, or the value of its label. */
    private record Value(int endpoint, @Nullable String label) {}

    private record Question(@Nullable String label, Glob glob) {}

    /** By the folded key of a label, with no key for the names. */
    private final Map<Optional<String>, TextSearch<Value>> searches = new HashMap<>();

    /** Thousands of rules tend to share a few globs. */
    private final Map<Question, Matches> answers = new HashMap<>();

    ScopeSearch(Collection<NamedScope> scopes, List<Fleet.Member> endpoints) {
        Map<Optional<String>, Set<Glob>> globs = new HashMap<>();
        for (NamedScope named : scopes) {
            for (ScopePart part : ScopePart.of(named.scope())) {
                globs.computeIfAbsent(key(part.label()), unused -> new HashSet<>())
                        .addAll(part.globs());
            }
        }
        globs.forEach((key, wanted) -> searches.put(key, new TextSearch<>(wanted)));
        for (int i = 0; i < endpoints.size(); i++) {
            add(new Value(i, null), endpoints.get(i).id());
            for (Map.Entry<String, String> label : endpoints.get(i).labels().entrySet()) {
                add(new Value(i, label.getKey()), label.getValue());
            }
        }
    }

    /** The caller must not change the sets. */
    Matches find(@Nullable String label, Glob glob) {
        if (answers.size() > REMEMBERED) {
            answers.clear();
        }
        return answers.computeIfAbsent(new Question(label, glob), question -> {
            Matches found = new Matches();
            Objects.requireNonNull(searches.get(key(label))).visit(glob, (value, exact) -> {
                found.anyCase().set(value.endpoint());
                if (exact && Objects.equals(label, value.label())) {
                    found.exact().set(value.endpoint());
                }
            });
            return found;
        });
    }

    Matches find(ScopePart part) {
        Matches all = new Matches();
        for (Glob glob : part.globs()) {
            Matches one = find(part.label(), glob);
            all.exact().or(one.exact());
            all.anyCase().or(one.anyCase());
        }
        return all;
    }

    private void add(Value value, String text) {
        TextSearch<Value> search = searches.get(key(value.label()));
        if (search != null) {
            search.add(value, text);
        }
    }

    private static Optional<String> key(@Nullable String label) {
        return Optional.ofNullable(label).map(LetterCase::fold);
    }
}

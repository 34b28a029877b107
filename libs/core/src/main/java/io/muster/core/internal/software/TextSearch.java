package io.muster.core.internal.software;

import io.muster.core.internal.policy.Glob;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Finds the items whose text a glob matches, in any letter case, without trying every glob on every item. */
final class TextSearch<T> {
    private record Entry<T>(T item, String text, String folded) {}

    private final GlobIndex index;
    private final Map<String, List<Entry<T>>> byKeyword = new HashMap<>();

    /** For these globs and no others. */
    TextSearch(Collection<Glob> globs) {
        index = new GlobIndex(globs.stream().map(LetterCase::fold).distinct().toList());
    }

    boolean mightMatch(String text) {
        return !index.isEmpty() && !index.scan(LetterCase.fold(text)).isEmpty();
    }

    void add(T item, String text) {
        Entry<T> entry = new Entry<>(item, text, LetterCase.fold(text));
        for (String keyword : index.scan(entry.folded())) {
            byKeyword.computeIfAbsent(keyword, unused -> new ArrayList<>()).add(entry);
        }
    }

    /** Visits each match, in the order of adding, and says whether it also matches when case counts. */
    void visit(Glob glob, BiConsumer<T, Boolean> visitor) {
        Glob folded = LetterCase.fold(glob);
        for (Entry<T> entry : byKeyword.getOrDefault(index.keyword(folded), List.of())) {
            boolean exact = glob.matches(entry.text());
            if (exact || folded.matches(entry.folded())) {
                visitor.accept(entry.item(), exact);
            }
        }
    }
}

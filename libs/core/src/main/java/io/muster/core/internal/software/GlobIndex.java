package io.muster.core.internal.software;

import io.muster.core.internal.policy.Glob;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds, in one pass over a text, which of thousands of globs it might match. Each glob is filed under its rarest
 * keyword, and the keywords form an Aho-Corasick automaton.
 */
final class GlobIndex {
    /** The keyword of a glob that has no plain character. Every text holds it. */
    private static final String ANYWHERE = "";

    private static final int ASCII = 128;

    private final Map<Glob, String> keywordByGlob = new HashMap<>();
    private final State root = new State();
    /** Most characters are read at the root, so its transitions are also in an array. */
    private final @Nullable State[] fromRoot = new State[ASCII];

    private static final class State {
        final Map<Character, State> next = new HashMap<>(2);

        @Nullable
        String keyword;
        /** The state of the longest proper suffix of this one's text. */
        @Nullable
        State fallback;
        /** The nearest fallback that ends a keyword. */
        @Nullable
        State output;
    }

    GlobIndex(List<Glob> globs) {
        Map<String, Integer> uses = new HashMap<>();
        globs.forEach(glob -> glob.keywords().forEach(keyword -> uses.merge(keyword, 1, Integer::sum)));
        Comparator<String> rarest = Comparator.comparing((String keyword) -> uses.getOrDefault(keyword, 0))
                .thenComparing(keyword -> -keyword.length());
        for (Glob glob : globs) {
            String keyword = glob.keywords().stream().min(rarest).orElse(ANYWHERE);
            keywordByGlob.put(glob, keyword);
            State state = root;
            for (int i = 0; i < keyword.length(); i++) {
                state = state.next.computeIfAbsent(keyword.charAt(i), c -> new State());
            }
            state.keyword = keyword;
        }
        for (char c = 0; c < ASCII; c++) {
            fromRoot[c] = root.next.get(c);
        }
        linkFallbacks();
    }

    private void linkFallbacks() {
        Deque<State> queue = new ArrayDeque<>(List.of(root));
        while (!queue.isEmpty()) {
            State parent = queue.remove();
            parent.next.forEach((c, child) -> {
                State fallback = parent.fallback == null ? root : step(parent.fallback, c);
                child.fallback = fallback;
                child.output = fallback.keyword != null && fallback != root ? fallback : fallback.output;
                queue.add(child);
            });
        }
    }

    boolean isEmpty() {
        return keywordByGlob.isEmpty();
    }

    String keyword(Glob glob) {
        return keywordByGlob.getOrDefault(glob, ANYWHERE);
    }

    /** The keywords in a text, each once. */
    List<String> scan(String text) {
        if (isEmpty()) {
            return List.of();
        }
        Set<String> found = new HashSet<>();
        if (root.keyword != null) {
            found.add(ANYWHERE);
        }
        State state = root;
        for (int i = -1; i <= text.length(); i++) {
            state = step(state, i < 0 || i == text.length() ? Glob.BOUNDARY : text.charAt(i));
            for (State end = state; end != null && end != root; end = end.output) {
                if (end.keyword != null) {
                    found.add(end.keyword);
                }
            }
        }
        return List.copyOf(found);
    }

    private State step(State from, char c) {
        for (State state = from; state != null; state = state.fallback) {
            State next = state == root && c < ASCII ? fromRoot[c] : state.next.get(c);
            if (next != null) {
                return next;
            }
        }
        return root;
    }
}

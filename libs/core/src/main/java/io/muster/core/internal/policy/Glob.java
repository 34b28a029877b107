package io.muster.core.internal.policy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A pattern for a whole text: {@code *} is any run of characters, {@code ?} any one, {@code [a-z]} and {@code [!a-z]}
 * one of or not of a set, and a backslash makes the next of these plain. Case counts. Matching never backtracks, so its
 * time is linear in the text.
 */
public final class Glob {
    public static final int MAX_LENGTH = 1024;
    public static final char BOUNDARY = '\0';

    private static final String SPECIAL = "*?[]\\";

    private final String pattern;
    private final String literal;
    private final List<String> keywords;
    private final Shape shape;
    private final @Nullable GlobAutomaton automaton;

    /** Nearly all globs have one of the first four shapes, which need no automaton. */
    private enum Shape {
        EXACT,
        PREFIX,
        SUFFIX,
        INFIX,
        GENERAL
    }

    private Glob(String pattern, Parser parsed) {
        this.pattern = pattern;
        this.literal = parsed.plain.toString();
        this.keywords = List.copyOf(parsed.keywords);
        this.shape = parsed.shape();
        this.automaton = shape == Shape.GENERAL ? new GlobAutomaton(parsed.steps, parsed.stars) : null;
    }

    /** Reads a pattern, or throws {@link IllegalArgumentException} if it is longer than {@link #MAX_LENGTH}. */
    public static Glob of(String pattern) {
        if (pattern.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("is longer than " + MAX_LENGTH + " characters");
        }
        return new Glob(pattern, new Parser(pattern));
    }

    public static boolean anyMatches(Collection<Glob> globs, String text) {
        for (Glob glob : globs) {
            if (glob.matches(text)) {
                return true;
            }
        }
        return false;
    }

    public boolean matches(String text) {
        if (automaton != null) {
            return automaton.matches(text);
        }
        return switch (shape) {
            case PREFIX -> text.startsWith(literal);
            case SUFFIX -> text.endsWith(literal);
            case INFIX -> text.contains(literal);
            default -> text.equals(literal);
        };
    }

    /** Pieces that every matching text holds, once a {@link #BOUNDARY} is put at each end of it. For indexes. */
    public List<String> keywords() {
        return keywords;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Glob glob && pattern.equals(glob.pattern);
    }

    @Override
    public int hashCode() {
        return pattern.hashCode();
    }

    /** The pattern as its author wrote it. */
    @Override
    public String toString() {
        return pattern;
    }

    private static final class Parser {
        /** One test for each character that the pattern consumes. */
        private final List<IntPredicate> steps = new ArrayList<>();
        /** For each star, the number of steps before it. */
        private final List<Integer> stars = new ArrayList<>();

        private final List<String> keywords = new ArrayList<>();
        private final StringBuilder keyword = new StringBuilder().append(BOUNDARY);
        private final StringBuilder plain = new StringBuilder();
        private final int[] pattern;
        private boolean onlyStars = true;

        Parser(String text) {
            pattern = text.codePoints().toArray();
            int at = 0;
            while (at < pattern.length) {
                at = element(at);
            }
            keyword.append(BOUNDARY);
            endKeyword();
        }

        private int element(int at) {
            int c = pattern[at];
            int close = c == '[' ? closingBracket(at) : -1;
            if (c == '*') {
                endKeyword();
                stars.add(steps.size());
            } else if (c == '?' || close >= 0) {
                endKeyword();
                onlyStars = false;
                steps.add(c == '?' ? any -> true : set(at + 1, close));
                return Math.max(at, close) + 1;
            } else if (c == '\\' && at + 1 < pattern.length && SPECIAL.indexOf(pattern[at + 1]) >= 0) {
                plain(pattern[at + 1]);
                return at + 2;
            } else {
                plain(c);
            }
            return at + 1;
        }

        private void plain(int c) {
            plain.appendCodePoint(c);
            keyword.appendCodePoint(c);
            steps.add(actual -> actual == c);
        }

        private void endKeyword() {
            if (keyword.chars().anyMatch(c -> c != BOUNDARY)) {
                keywords.add(keyword.toString());
            }
            keyword.setLength(0);
        }

        /** As in a shell, a bracket that is never closed is a plain one, and a set's first member may be {@code ]}. */
        private int closingBracket(int open) {
            for (int at = open + (negates(open + 1) ? 3 : 2); at < pattern.length; at++) {
                if (pattern[at] == ']') {
                    return at;
                }
            }
            return -1;
        }

        private boolean negates(int at) {
            return at < pattern.length && (pattern[at] == '!' || pattern[at] == '^');
        }

        private IntPredicate set(int from, int to) {
            boolean negated = negates(from);
            int[] members = pattern;
            return c -> {
                int at = negated ? from + 1 : from;
                while (at < to) {
                    int last = at + 2 < to && members[at + 1] == '-' ? at + 2 : at;
                    if (members[at] <= c && c <= members[last]) {
                        return !negated;
                    }
                    at = last + 1;
                }
                return negated;
            };
        }

        Shape shape() {
            if (onlyStars && stars.equals(List.of(0, steps.size()))) {
                return Shape.INFIX;
            }
            if (!onlyStars || stars.size() > 1) {
                return Shape.GENERAL;
            }
            if (stars.isEmpty()) {
                return Shape.EXACT;
            }
            if (stars.get(0) == steps.size()) {
                return Shape.PREFIX;
            }
            return stars.get(0) == 0 ? Shape.SUFFIX : Shape.GENERAL;
        }
    }
}

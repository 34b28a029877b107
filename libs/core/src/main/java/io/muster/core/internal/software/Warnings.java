package io.muster.core.internal.software;

import io.muster.core.internal.text.Excerpt;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Collects warnings, and keeps so few of each kind that a large policy's cannot hide those of another kind. */
final class Warnings {
    private static final int MOST_OF_A_KIND = 10;
    private static final int MOST_LISTED = 5;
    private static final int LONGEST_QUOTE = 100;

    /** In the order in which they are shown: first those that let an endpoint pass unnoticed. */
    enum Kind {
        LETTER_CASE("letter case"),
        EPOCH("epochs"),
        NO_SCOPE("exceptions without a scope"),
        NO_ENDPOINT("scopes that match nothing"),
        NO_SOFTWARE("software that no endpoint has"),
        PAST("times that have passed");

        private final String subject;

        Kind(String subject) {
            this.subject = subject;
        }
    }

    private final Map<Kind, List<String>> kept = new EnumMap<>(Kind.class);
    private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);

    void add(Kind kind, String text) {
        if (counts.merge(kind, 1, Integer::sum) <= MOST_OF_A_KIND) {
            kept.computeIfAbsent(kind, unused -> new ArrayList<>()).add(text);
        }
    }

    List<String> toList() {
        List<String> all = new ArrayList<>();
        kept.forEach((kind, texts) -> {
            all.addAll(texts);
            int more = counts.getOrDefault(kind, 0) - texts.size();
            if (more > 0) {
                all.add("Not shown: " + more + " more about " + kind.subject + ".");
            }
        });
        return all;
    }

    static String quoted(Object text) {
        return '"' + shortened(text.toString()) + '"';
    }

    /** On one line, since a warning may be logged and an endpoint chooses some of its words. */
    static String shortened(String text) {
        return Excerpt.of(text, LONGEST_QUOTE).replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    }

    static <T> String listed(Collection<T> items, Function<T, String> words) {
        String first = items.stream().limit(MOST_LISTED).map(words).collect(Collectors.joining(", "));
        return items.size() > MOST_LISTED ? first + " and " + (items.size() - MOST_LISTED) + " more" : first;
    }
}

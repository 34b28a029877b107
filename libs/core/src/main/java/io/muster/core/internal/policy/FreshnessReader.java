package io.muster.core.internal.policy;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads the {@code freshness} list. */
final class FreshnessReader {
    static final List<String> KEYS = List.of("maxAge", "endpoints", "labels", "os");

    private FreshnessReader() {}

    static List<Freshness> entries(Section top) {
        return top.sections("freshness", KEYS, Freshness.MAX_ENTRIES, FreshnessReader::entry);
    }

    private static Optional<Freshness> entry(Section entry) {
        if (!entry.has("maxAge")) {
            entry.lacks("maxAge, the longest time that an endpoint may go unheard");
        }
        Scope scope = RuleReader.scope(entry);
        return entry.value("maxAge", FreshnessReader::age).map(age -> new Freshness(scope, age));
    }

    private static Duration age(String text) {
        Duration age = Values.duration(text);
        if (age.compareTo(Freshness.SHORTEST_AGE) < 0) {
            throw new IllegalArgumentException("is shorter than %ds, too short to ask an endpoint and hear its answer"
                    .formatted(Freshness.SHORTEST_AGE.toSeconds()));
        }
        return age;
    }
}

package io.muster.core.internal.advisory;

import io.muster.schemas.internal.Advisory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The advisories of one release, by package. Not thread-safe. */
final class ReleaseAdvisories {
    private final Map<String, Map<String, List<Entry>>> byPackage = new HashMap<>();
    private final NavigableMap<Instant, Integer> published = new TreeMap<>();
    private int paidEntries;

    void add(Entry entry) {
        count(entry, 1);
        Advisory advisory = entry.advisory();
        if (!entry.isErratum() || !Cves.of(advisory).isEmpty()) {
            byPackage
                    .computeIfAbsent(entry.affected().getName(), name -> new HashMap<>())
                    .computeIfAbsent(advisory.getId(), id -> new ArrayList<>(1))
                    .add(entry);
        }
    }

    void remove(Entry entry) {
        count(entry, -1);
        byPackage.computeIfPresent(entry.affected().getName(), (name, byId) -> {
            byId.remove(entry.advisory().getId());
            return byId.isEmpty() ? null : byId;
        });
    }

    private void count(Entry entry, int change) {
        published.merge(entry.advisory().getPublished(), change, (a, b) -> a + b == 0 ? null : a + b);
        paidEntries += entry.affected().getSubscription().isPresent() ? change : 0;
    }

    boolean isEmpty() {
        return published.isEmpty();
    }

    boolean lists(String name) {
        return byPackage.containsKey(name);
    }

    Stream<Entry> entries(String name) {
        return byPackage.getOrDefault(name, Map.of()).values().stream().flatMap(List::stream);
    }

    boolean hasPaidEntries() {
        return paidEntries > 0;
    }

    /** A wrong date in the future must not keep a feed fresh for good. A day allows for clocks and time zones. */
    Optional<Instant> lastPublished(Instant now) {
        return Optional.ofNullable(published.floorKey(now.plus(Duration.ofDays(1))));
    }
}

package io.muster.core.internal.advisory;

import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.internal.AffectedRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a range's events into intervals that hold the same versions as the OSV schema's evaluation does. */
final class OsvRanges {
    /** Before every version, even one that the package manager would put below 0. */
    private static final String FIRST = "0";

    private final Comparator<String> order;
    private final @Nullable String limit;
    private final List<AffectedRange> intervals = new ArrayList<>();

    private OsvRanges(VersionOrder versions, List<OsvJson.Event> events) {
        order = Comparator.comparing((String version) -> !version.equals(FIRST)).thenComparing(versions);
        List<String> limits = events.stream()
                .map(OsvJson.Event::limit)
                .filter(Objects::nonNull)
                .toList();
        limit = limits.contains("*") ? null : limits.stream().max(order).orElse(null);
    }

    static List<AffectedRange> of(OsvJson.Range range, VersionOrder versions) {
        if ("GIT".equalsIgnoreCase(range.type())) {
            return List.of();
        }
        List<OsvJson.Event> events = OsvJson.items(range.events());
        if (events.stream().allMatch(event -> event.introduced() == null)) {
            throw new IllegalArgumentException("a range has no \"introduced\" event");
        }
        return new OsvRanges(versions, events).walk(events);
    }

    private List<AffectedRange> walk(List<OsvJson.Event> events) {
        List<OsvJson.Event> sorted = events.stream()
                .filter(event -> event.limit() == null)
                .sorted(Comparator.comparing(OsvRanges::version, order))
                .toList();
        String start = null;
        for (OsvJson.Event event : sorted) {
            if (event.introduced() != null) {
                start = start == null ? version(event) : start;
            } else if (start != null) {
                add(start, event);
                start = null;
            }
        }
        if (start != null) {
            add(start, null);
        }
        return intervals;
    }

    private void add(String start, OsvJson.@Nullable Event end) {
        AffectedRange.Builder interval = AffectedRange.newBuilder();
        if (!start.equals(FIRST)) {
            interval.setIntroduced(start);
        }
        String excluded = null;
        if (limit != null && (end == null || passes(end, limit))) {
            excluded = limit;
            interval.setLimit(limit);
        } else if (end != null && end.fixed() != null) {
            excluded = version(end);
            interval.setFixed(excluded);
        } else if (end != null) {
            interval.setLastAffected(version(end));
        }
        // Alpine says "never affected" with a fix at 0.
        if (excluded == null || order.compare(start, excluded) < 0) {
            intervals.add(interval.build());
        }
    }

    private boolean passes(OsvJson.Event end, String bound) {
        return order.compare(version(end), bound) >= (end.fixed() == null ? 0 : 1);
    }

    private static String version(OsvJson.Event event) {
        List<String> given = Stream.of(event.introduced(), event.fixed(), event.lastAffected())
                .filter(Objects::nonNull)
                .map(String::strip)
                .toList();
        if (given.size() != 1 || given.get(0).isEmpty()) {
            throw new IllegalArgumentException(
                    "each event needs exactly one of introduced, fixed, last_affected, limit");
        }
        return given.get(0);
    }
}

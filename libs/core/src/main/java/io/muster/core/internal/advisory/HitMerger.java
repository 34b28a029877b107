package io.muster.core.internal.advisory;

import io.muster.schemas.internal.Advisory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes one build's hits into vulnerabilities, so that each CVE is in one of them, with every advisory about it. */
final class HitMerger {
    /** A hit and the CVEs that it is reported for, with the other hits about those. */
    private record Group(Hit main, List<String> subjects, Set<Hit> others) {}

    private final Ratings ratings;
    private final Build build;

    /** The fix to name: one that the endpoint can get, and the highest of those, since it ends every range. */
    private final Comparator<Hit> bestFix;

    /** With {@code subscribed}, the build is known to have come from a paid channel, so that channel's fixes are best. */
    HitMerger(Ratings ratings, Build build, boolean subscribed) {
        this.ratings = ratings;
        this.build = build;
        bestFix = Comparator.comparing((Hit hit) -> hit.fixed() == null)
                .thenComparing(hit -> hit.isPaid() != subscribed)
                .thenComparing(
                        hit -> Objects.requireNonNullElse(hit.fixed(), ""),
                        build.installed().order().reversed())
                .thenComparing(hit -> hit.advisory().getId())
                .thenComparing(hit -> hit.entry().affected().getSubscription().orElse(""));
    }

    /**
     * Merges the hits, in no order.
     *
     * @param fixed CVEs that the build is known to mend, which only a later fix of the same paid channel overrules
     * @param notAffected CVEs whose own record says that the build does not have them
     */
    List<Vulnerability> merge(List<Hit> hits, Set<String> fixed, Set<String> notAffected) {
        Map<String, Group> bySubject = new HashMap<>();
        List<Group> groups = new ArrayList<>();
        for (Hit hit : inOrder(hits)) {
            List<String> open = hit.entry().subjects().stream()
                    .filter(subject -> !fixed.contains(subject) || (hit.isPaid() && hit.fixed() != null))
                    .toList();
            List<String> fresh = new ArrayList<>();
            boolean joined = false;
            for (String subject : open) {
                Group group = bySubject.get(subject);
                if (group == null) {
                    fresh.add(subject);
                } else {
                    group.others().add(hit);
                    joined = true;
                }
            }
            // An update that is missing is reported even where its CVEs' records disagree, but only once.
            if (joined) {
                fresh.removeAll(notAffected);
            }
            if (!fresh.isEmpty()) {
                Group group = new Group(hit, fresh, Collections.newSetFromMap(new IdentityHashMap<>()));
                groups.add(group);
                fresh.forEach(subject -> bySubject.put(subject, group));
            }
        }
        Set<Hit> mains = Collections.newSetFromMap(new IdentityHashMap<>());
        groups.forEach(group -> mains.add(group.main()));
        return groups.stream().map(group -> vulnerability(group, mains)).toList();
    }

    /** A CVE's own record comes first, since it rates that CVE alone. */
    private List<Hit> inOrder(List<Hit> hits) {
        Map<Boolean, List<Hit>> isRecord =
                hits.stream().sorted(bestFix).collect(Collectors.partitioningBy(hit -> Cves.isRecord(hit.advisory())));
        return Stream.of(true, false)
                .flatMap(key -> isRecord.getOrDefault(key, List.of()).stream())
                .toList();
    }

    private Vulnerability vulnerability(Group group, Set<Hit> mains) {
        Hit main = group.main();
        List<Hit> all = Stream.concat(Stream.of(main), group.others().stream().sorted(bestFix))
                .toList();
        List<Hit> whole = all.stream()
                .filter(hit -> hit.entry().subjects().containsAll(group.subjects()))
                .toList();
        Hit fix = Collections.min(whole, bestFix);
        Map<String, Advisory> advisories = new LinkedHashMap<>();
        all.forEach(hit -> advisories.putIfAbsent(hit.advisory().getId(), hit.advisory()));
        List<String> cves = group.subjects().stream().filter(Cves::isCve).toList();
        return new Vulnerability(
                List.copyOf(advisories.values()),
                cves,
                rating(all, cves, mains),
                fix.entry().affected().getRelease(),
                build.name(),
                build.version(),
                fix.comparison().text(),
                fix.fixed(),
                fix.fixed() == null
                        ? null
                        : fix.entry().affected().getSubscription().orElse(null),
                all.stream().anyMatch(hit -> hit.fixed() != null && !hit.isPaid()),
                List.of(),
                false);
    }

    /** An advisory that is reported nowhere else lends its rating, so that merging never makes a result milder. */
    private Rating rating(List<Hit> all, List<String> cves, Set<Hit> mains) {
        Hit main = all.get(0);
        Rating rating = ratings.of(main.entry(), cves);
        if (rating.complete() && Cves.isRecord(main.advisory())) {
            return rating;
        }
        for (Hit other : all.subList(1, all.size())) {
            Rating lent = ratings.of(other.entry(), cves);
            if ((!mains.contains(other) || rating.severity() == null) && Rating.WORST_FIRST.compare(lent, rating) < 0) {
                boolean ratesAll = lent.complete() && other.entry().subjects().containsAll(cves);
                rating = new Rating(lent.severity(), rating.complete() || ratesAll);
            }
        }
        return rating;
    }
}

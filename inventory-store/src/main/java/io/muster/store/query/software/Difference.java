package io.muster.store.query.software;

import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.store.ingest.software.Catalog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One way in which an endpoint's software differs between two times. An upgrade is a single {@code altered}. */
public record Difference(
        @Schema(enumeration = {"created", "deleted", "altered"})
        String action,

        String softwareId,
        @Nullable String name,
        @Nullable String version,
        @Nullable String architecture,
        @Nullable String previousSoftwareId,
        @Nullable String previousVersion) {

    private static final Comparator<Difference> BY_NAME = Comparator.comparing(
                    (Difference each) -> Objects.requireNonNullElse(each.name(), each.softwareId()))
            .thenComparing(Difference::softwareId);

    static List<Difference> between(List<SoftwareRecord> before, List<SoftwareRecord> after) {
        List<Software> gone = without(before, after);
        List<Software> come = without(after, before);
        List<Difference> differences = new ArrayList<>();
        pair(gone, come, Software::getSoftwareId, differences);
        pair(
                gone,
                come,
                software -> List.of(Catalog.listedName(software), software.getArchitecture(), software.getTagType()),
                differences);
        gone.forEach(software -> differences.add(of("deleted", software, null)));
        come.forEach(software -> differences.add(of("created", software, null)));
        differences.sort(BY_NAME);
        return differences;
    }

    /** Counts instances, so that a second copy of the same software is a difference. */
    private static List<Software> without(List<SoftwareRecord> these, List<SoftwareRecord> those) {
        Map<Software, Integer> spare = new HashMap<>();
        those.forEach(item -> spare.merge(item.getSoftware(), 1, Integer::sum));
        List<Software> only = new ArrayList<>();
        for (SoftwareRecord item : these) {
            if (spare.merge(item.getSoftware(), -1, Integer::sum) < 0) {
                only.add(item.getSoftware());
            }
        }
        return only;
    }

    /** Takes out of both lists what has one counterpart and no more, since with several the pairing would be a guess. */
    private static void pair(
            List<Software> gone, List<Software> come, Function<Software, Object> key, List<Difference> differences) {
        Map<Object, List<Software>> old = group(gone, key);
        List<Software> unpaired = new ArrayList<>();
        group(come, key).forEach((shared, now) -> {
            List<Software> then = old.getOrDefault(shared, List.of());
            if (then.size() != 1 || now.size() != 1) {
                unpaired.addAll(now);
                return;
            }
            old.remove(shared);
            if (!onlyLearntTag(then.get(0), now.get(0))) {
                differences.add(of("altered", now.get(0), then.get(0)));
            }
        });
        gone.clear();
        old.values().forEach(gone::addAll);
        come.clear();
        come.addAll(unpaired);
    }

    private static boolean onlyLearntTag(Software then, Software now) {
        return then.getSoftwareId().equals(now.getSoftwareId())
                && (then.getContentHash().isEmpty() || now.getContentHash().isEmpty());
    }

    private static Map<Object, List<Software>> group(List<Software> software, Function<Software, Object> key) {
        return software.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    private static Difference of(String action, Software software, @Nullable Software previous) {
        return new Difference(
                action,
                software.getSoftwareId(),
                software.getName().orElse(null),
                software.getVersion().orElse(null),
                software.getArchitecture().orElse(null),
                previous == null ? null : previous.getSoftwareId(),
                previous == null ? null : previous.getVersion().orElse(null));
    }
}

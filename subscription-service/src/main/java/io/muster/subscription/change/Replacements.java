package io.muster.subscription.change;

import io.muster.core.internal.inventory.Change;
import io.muster.schemas.Action;
import io.muster.schemas.Software;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Pairs the deletion of one version of a package with the creation of another, within one report. */
final class Replacements {
    private Replacements() {}

    /** For the index of each paired change, the index of its partner. */
    static Map<Integer, Integer> find(List<Change> changes) {
        Map<Integer, Integer> partners = new HashMap<>();
        Map<Side, Map<String, Deque<Integer>>> unpaired = new HashMap<>();
        for (int index = 0; index < changes.size(); index++) {
            Change change = changes.get(index);
            Software software = change.record().getSoftware();
            if (change.action() == Action.ALTERED
                    || software.getName().isEmpty()
                    || software.getVersion().isEmpty()) {
                continue;
            }
            String version = software.getVersion().get();
            boolean created = change.action() == Action.CREATED;
            Map<String, Deque<Integer>> opposite =
                    unpaired.computeIfAbsent(Side.of(software, !created), side -> new LinkedHashMap<>());
            // A version that came and went, or went and came back, replaced nothing by that.
            opposite.remove(version);
            if (opposite.isEmpty()) {
                unpaired.computeIfAbsent(Side.of(software, created), side -> new LinkedHashMap<>())
                        .computeIfAbsent(version, same -> new ArrayDeque<>())
                        .add(index);
            } else {
                int partner = takeFirst(opposite);
                partners.put(index, partner);
                partners.put(partner, index);
            }
        }
        return partners;
    }

    private static int takeFirst(Map<String, Deque<Integer>> byVersion) {
        Map.Entry<String, Deque<Integer>> first =
                byVersion.entrySet().iterator().next();
        int index = first.getValue().remove();
        if (first.getValue().isEmpty()) {
            byVersion.remove(first.getKey());
        }
        return index;
    }

    /** The creations, or the deletions, of one package. */
    private record Side(String name, String architecture, boolean created) {
        static Side of(Software software, boolean created) {
            return new Side(
                    software.getName().orElseThrow(), software.getArchitecture().orElse(""), created);
        }
    }
}

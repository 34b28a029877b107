package io.muster.core.internal.inventory;

import io.muster.schemas.Action;
import io.muster.schemas.SoftwareRecord;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Replaces known records with reported ones, and finds the changes by comparing the two. */
final class Comparison {
    private Collection<SoftwareRecord> known;
    private Collection<SoftwareRecord> reported;
    private final List<Pair> pairs = new ArrayList<>();

    private record Pair(SoftwareRecord before, SoftwareRecord after) {}

    private Comparison(Collection<SoftwareRecord> known, Collection<SoftwareRecord> reported) {
        Map<RecordKey, SoftwareRecord> distinct = new LinkedHashMap<>();
        reported.forEach(record -> distinct.put(RecordKey.of(record), record));
        this.known = known;
        this.reported = distinct.values();
    }

    static void replace(Edit edit, Collection<SoftwareRecord> known, Collection<SoftwareRecord> reported) {
        Comparison comparison = new Comparison(known, reported);
        comparison.pairBy(RecordKey::of);
        // Renumbered, as after a new epoch.
        comparison.pairBy(record -> new RecordKey(softwareId(record), 0, record.getLocator()));
        // Moved. Record ID 0 identifies nothing, so it falls back on the whole key, which has already failed.
        comparison.pairBy(record -> record.getRecordId() == 0
                ? RecordKey.of(record)
                : new RecordKey(softwareId(record), record.getRecordId(), ""));
        comparison.write(edit);
    }

    /** Replaces the records of the targets, and of no other identifier: a targeted response says nothing of those. */
    static void replaceTargets(Edit edit, Inventory inventory, List<String> targets, List<SoftwareRecord> reported) {
        Map<String, List<SoftwareRecord>> answers =
                reported.stream().collect(Collectors.groupingBy(Comparison::softwareId));
        for (String target : new LinkedHashSet<>(targets)) {
            List<SoftwareRecord> known = inventory.recordsOf(target);
            replace(edit, known, shareUnnumberedTag(known, answers.getOrDefault(target, List.of())));
        }
    }

    /** Whether a record differs in content or place. Learning its tag or its number is no alteration. */
    static boolean isAltered(SoftwareRecord before, SoftwareRecord after) {
        Optional<String> hash = before.getSoftware().getContentHash();
        return !before.getLocator().equals(after.getLocator())
                || (hash.isPresent() && !hash.equals(after.getSoftware().getContentHash()));
    }

    /** strongSwan sends a tag with record ID 0. Such a lone tag belongs to all numbered records of its identifier. */
    private static List<SoftwareRecord> shareUnnumberedTag(List<SoftwareRecord> known, List<SoftwareRecord> answer) {
        if (answer.size() != 1
                || answer.get(0).getRecordId() != 0
                || known.isEmpty()
                || known.get(0).getRecordId() == 0) {
            return answer;
        }
        return known.stream()
                .map(record -> new SoftwareRecord(
                        answer.get(0).getSoftware(), record.getRecordId(), record.getSourceId(), record.getLocator()))
                .toList();
    }

    /** Takes out of both sides the records that this key matches. */
    private void pairBy(Function<SoftwareRecord, RecordKey> key) {
        Map<RecordKey, Queue<SoftwareRecord>> waiting = new HashMap<>();
        known.forEach(record -> waiting.computeIfAbsent(key.apply(record), k -> new ArrayDeque<>(1))
                .add(record));
        List<SoftwareRecord> unmatched = new ArrayList<>();
        for (SoftwareRecord record : reported) {
            Queue<SoftwareRecord> candidates = waiting.get(key.apply(record));
            if (candidates == null || candidates.isEmpty()) {
                unmatched.add(record);
            } else {
                pairs.add(new Pair(candidates.remove(), record));
            }
        }
        Map<RecordKey, SoftwareRecord> left = new TreeMap<>();
        waiting.values().forEach(queue -> queue.forEach(record -> left.put(RecordKey.of(record), record)));
        known = left.values();
        reported = unmatched;
    }

    private void write(Edit edit) {
        for (SoftwareRecord gone : known) {
            edit.remove(gone);
            edit.note(new Change(Action.DELETED, gone, null, null, null));
        }
        for (Pair pair : pairs) {
            SoftwareRecord after = Edit.withKnownTag(pair.after(), pair.before());
            if (!after.equals(pair.before())) {
                edit.remove(pair.before());
                edit.put(after);
            }
            if (isAltered(pair.before(), after)) {
                edit.note(new Change(Action.ALTERED, after, pair.before(), null, null));
            }
        }
        for (SoftwareRecord record : reported) {
            edit.put(record);
            edit.note(new Change(Action.CREATED, record, null, null, null));
        }
    }

    private static String softwareId(SoftwareRecord record) {
        return record.getSoftware().getSoftwareId();
    }
}

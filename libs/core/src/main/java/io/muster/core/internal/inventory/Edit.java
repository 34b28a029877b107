package io.muster.core.internal.inventory;

import io.muster.schemas.SoftwareRecord;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The records while one report is being applied, and what has been done to them. */
final class Edit {
    private final Records original;
    /** The present records of each identifier that has been looked at. */
    private final Map<String, NavigableMap<RecordKey, SoftwareRecord>> groups = new HashMap<>();
    /** What each key that has been written held at first. */
    private final Map<RecordKey, Optional<SoftwareRecord>> touched = new LinkedHashMap<>();

    private final List<Change> changes = new ArrayList<>();

    Edit(Records original) {
        this.original = original;
    }

    /** A record that came without its tag keeps the one that this endpoint gave before. */
    static SoftwareRecord withKnownTag(SoftwareRecord reported, @Nullable SoftwareRecord known) {
        if (known == null || reported.getSoftware().getContentHash().isPresent()) {
            return reported;
        }
        return new SoftwareRecord(
                known.getSoftware(), reported.getRecordId(), reported.getSourceId(), reported.getLocator());
    }

    @Nullable
    SoftwareRecord get(RecordKey key) {
        return group(key.softwareId()).get(key);
    }

    /** The first record of this identifier whose record ID is at least the one given. */
    @Nullable
    SoftwareRecord first(String softwareId, long recordId) {
        Map.Entry<RecordKey, SoftwareRecord> entry =
                group(softwareId).ceilingEntry(new RecordKey(softwareId, recordId, ""));
        return entry == null ? null : entry.getValue();
    }

    void put(SoftwareRecord record) {
        RecordKey key = RecordKey.of(record);
        touched.putIfAbsent(key, Optional.ofNullable(group(key.softwareId()).put(key, record)));
    }

    void remove(SoftwareRecord record) {
        RecordKey key = RecordKey.of(record);
        touched.putIfAbsent(key, Optional.ofNullable(group(key.softwareId()).remove(key)));
    }

    void note(Change change) {
        changes.add(change);
    }

    Records records() {
        SortedMap<String, Collection<SoftwareRecord>> replacements = new TreeMap<>();
        touched.keySet()
                .forEach(key -> replacements.put(
                        key.softwareId(), group(key.softwareId()).values()));
        return replacements.isEmpty() ? original : original.replacing(replacements);
    }

    List<Change> changes() {
        return List.copyOf(changes);
    }

    List<SoftwareRecord> removed() {
        return changed().flatMap(first -> first.getValue().stream()).toList();
    }

    List<SoftwareRecord> added() {
        return changed()
                .flatMap(first -> Stream.ofNullable(get(first.getKey())))
                .toList();
    }

    private Stream<Map.Entry<RecordKey, Optional<SoftwareRecord>>> changed() {
        return touched.entrySet().stream()
                .filter(first -> !Objects.equals(first.getValue().orElse(null), get(first.getKey())));
    }

    private NavigableMap<RecordKey, SoftwareRecord> group(String softwareId) {
        return groups.computeIfAbsent(softwareId, unused -> {
            NavigableMap<RecordKey, SoftwareRecord> group = new TreeMap<>();
            original.of(softwareId).forEach(record -> group.put(RecordKey.of(record), record));
            return group;
        });
    }
}

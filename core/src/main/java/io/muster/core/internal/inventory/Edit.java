package io.muster.core.internal.inventory;

import io.muster.schemas.SoftwareRecord;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pcollections.TreePMap;

/** The records while one report is being applied, and what has been done to them. */
final class Edit {
    private final TreePMap<RecordKey, SoftwareRecord> original;
    private final Set<RecordKey> touched = new LinkedHashSet<>();
    private final List<Change> changes = new ArrayList<>();
    private TreePMap<RecordKey, SoftwareRecord> records;

    Edit(TreePMap<RecordKey, SoftwareRecord> records) {
        this.original = records;
        this.records = records;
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
        return records.get(key);
    }

    /** The first record of this identifier whose record ID is at least the one given. */
    @Nullable
    SoftwareRecord first(String softwareId, long recordId) {
        Map.Entry<RecordKey, SoftwareRecord> entry = records.ceilingEntry(new RecordKey(softwareId, recordId, ""));
        return entry != null && entry.getKey().softwareId().equals(softwareId) ? entry.getValue() : null;
    }

    void put(SoftwareRecord record) {
        RecordKey key = RecordKey.of(record);
        touched.add(key);
        records = records.plus(key, record);
    }

    void remove(SoftwareRecord record) {
        RecordKey key = RecordKey.of(record);
        touched.add(key);
        records = records.minus(key);
    }

    void note(Change change) {
        changes.add(change);
    }

    TreePMap<RecordKey, SoftwareRecord> records() {
        return records;
    }

    List<Change> changes() {
        return List.copyOf(changes);
    }

    List<SoftwareRecord> removed() {
        return onlyIn(original, records);
    }

    List<SoftwareRecord> added() {
        return onlyIn(records, original);
    }

    private List<SoftwareRecord> onlyIn(Map<RecordKey, SoftwareRecord> these, Map<RecordKey, SoftwareRecord> those) {
        List<SoftwareRecord> only = new ArrayList<>();
        for (RecordKey key : touched) {
            SoftwareRecord record = these.get(key);
            if (record != null && !Objects.equals(record, those.get(key))) {
                only.add(record);
            }
        }
        return List.copyOf(only);
    }
}

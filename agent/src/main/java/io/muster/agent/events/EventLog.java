package io.muster.agent.events;

import io.muster.agent.source.Evidence;
import io.muster.agent.source.SourceKind;
import io.muster.protocol.swima.Action;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The records that are installed now and every event of the current epoch, from EID 1 on. Immutable. */
public final class EventLog {
    private final long epoch;
    private final Map<Key, InstalledRecord> records;
    private final List<Change> events;
    private final long lastRecordId;

    private EventLog(long epoch, Map<Key, InstalledRecord> records, List<Change> events, long lastRecordId) {
        this.epoch = epoch;
        this.records = records;
        this.events = events;
        this.lastRecordId = lastRecordId;
    }

    /** The start of an epoch, at EID 0. Records are numbered in the order given. */
    public static EventLog baseline(long epoch, List<Evidence> evidence) {
        Map<Key, InstalledRecord> records = new LinkedHashMap<>();
        long recordId = 0;
        for (Evidence item : evidence) {
            records.put(Key.of(item), new InstalledRecord(++recordId, item));
        }
        return new EventLog(epoch, records, List.of(), recordId);
    }

    public long epoch() {
        return epoch;
    }

    public long lastEid() {
        return events.size();
    }

    public Collection<InstalledRecord> records() {
        return Collections.unmodifiableCollection(records.values());
    }

    /** The events whose EIDs are greater than the one given. */
    public List<Change> eventsAfter(long eid) {
        return events.subList((int) Math.min(eid, lastEid()), events.size());
    }

    /**
     * The net change from this log to what a source holds now. A new version has a new Software Identifier, so an
     * upgrade is a deletion and a creation, never an alteration (RFC 8412 section 3.6).
     */
    public List<Change> changesTo(SourceKind source, List<Evidence> current, Instant when) {
        Instant time = when.truncatedTo(ChronoUnit.SECONDS);
        Map<Key, Evidence> found = new LinkedHashMap<>();
        current.forEach(evidence -> found.put(Key.of(evidence), evidence));
        List<Change> changes = new ArrayList<>();
        long eid = lastEid();
        for (Map.Entry<Key, InstalledRecord> entry : records.entrySet()) {
            InstalledRecord known = entry.getValue();
            Evidence now = found.remove(entry.getKey());
            if (now == null && known.evidence().source() == source) {
                changes.add(new Change(++eid, time, Action.DELETION, known));
            } else if (now != null && !now.equals(known.evidence())) {
                changes.add(new Change(++eid, time, Action.ALTERATION, new InstalledRecord(known.recordId(), now)));
            }
        }
        long recordId = lastRecordId;
        for (Evidence added : found.values()) {
            changes.add(new Change(++eid, time, Action.CREATION, new InstalledRecord(++recordId, added)));
        }
        return changes;
    }

    /** This log followed by more events, whose EIDs must continue it. */
    public EventLog with(List<Change> changes) {
        if (changes.isEmpty()) {
            return this;
        }
        Map<Key, InstalledRecord> nextRecords = new LinkedHashMap<>(records);
        List<Change> nextEvents = new ArrayList<>(events);
        long highestId = lastRecordId;
        for (Change change : changes) {
            if (change.eid() != nextEvents.size() + 1L) {
                throw new IllegalArgumentException("EID " + change.eid() + " follows " + nextEvents.size());
            }
            nextEvents.add(change);
            InstalledRecord installed = change.installed();
            if (change.action() == Action.DELETION) {
                nextRecords.remove(Key.of(installed.evidence()));
            } else {
                nextRecords.put(Key.of(installed.evidence()), installed);
            }
            highestId = Math.max(highestId, installed.recordId());
        }
        return new EventLog(epoch, nextRecords, Collections.unmodifiableList(nextEvents), highestId);
    }

    private record Key(SourceKind source, String instance, String softwareId) {
        static Key of(Evidence evidence) {
            return new Key(evidence.source(), evidence.instance(), evidence.softwareId());
        }
    }
}

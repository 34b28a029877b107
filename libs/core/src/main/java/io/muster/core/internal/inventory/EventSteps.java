package io.muster.core.internal.inventory;

import io.muster.schemas.Action;
import io.muster.schemas.SoftwareEvent;
import io.muster.schemas.SoftwareRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Applies events in the order of their EIDs, whatever their position or timestamp. strongSwan gives several events one
 * EID, and those are applied together.
 */
final class EventSteps {
    private EventSteps() {}

    /** Applies the events past the checkpoint. False when one deletes or alters an unknown record. */
    static boolean apply(Edit edit, List<SoftwareEvent> events, long checkpoint) {
        Map<Long, List<SoftwareEvent>> steps = new TreeMap<>();
        for (SoftwareEvent event : events) {
            if (event.getEid() > checkpoint) {
                steps.computeIfAbsent(event.getEid(), eid -> new ArrayList<>()).add(event);
            }
        }
        return steps.values().stream().allMatch(step -> step(edit, step));
    }

    /** A step has no inner order: a record that it both creates and deletes ends as it began, present or absent. */
    private static boolean step(Edit edit, List<SoftwareEvent> step) {
        List<SoftwareEvent> early = new ArrayList<>();
        for (SoftwareEvent event : step) {
            if (event.getAction() == Action.DELETED && !delete(edit, event)) {
                early.add(event);
            }
        }
        step.stream().filter(event -> event.getAction() == Action.CREATED).forEach(event -> create(edit, event));
        return step.stream().allMatch(event -> event.getAction() != Action.ALTERED || alter(edit, event))
                && early.stream().allMatch(event -> delete(edit, event));
    }

    private static void create(Edit edit, SoftwareEvent event) {
        RecordKey key = RecordKey.of(event.getItem());
        SoftwareRecord existing = edit.get(key);
        if (existing == null && event.getItem().getSoftware().getContentHash().isEmpty()) {
            existing = unnumbered(edit, event.getItem());
        }
        SoftwareRecord created =
                Edit.withKnownTag(event.getItem(), existing != null ? existing : edit.first(key.softwareId(), 0));
        if (existing != null) {
            edit.remove(existing);
        }
        edit.put(created);
        if (existing == null) {
            edit.note(change(event, Action.CREATED, created, null));
        } else if (Comparison.isAltered(existing, created)) {
            edit.note(change(event, Action.ALTERED, created, existing));
        }
    }

    private static boolean alter(Edit edit, SoftwareEvent event) {
        SoftwareRecord existing = find(edit, event.getItem());
        if (existing == null) {
            return false;
        }
        // The old tag is not kept for a record that comes without one: it may be just what was altered.
        SoftwareRecord altered = event.getItem();
        edit.remove(existing);
        edit.put(altered);
        edit.note(change(event, Action.ALTERED, altered, existing));
        return true;
    }

    private static boolean delete(Edit edit, SoftwareEvent event) {
        SoftwareRecord existing = find(edit, event.getItem());
        if (existing == null) {
            return false;
        }
        edit.remove(existing);
        edit.note(change(event, Action.DELETED, existing, null));
        return true;
    }

    /** The record that an event is about. The record ID alone does not tell, since strongSwan often sends 0. */
    private static @Nullable SoftwareRecord find(Edit edit, SoftwareRecord item) {
        RecordKey key = RecordKey.of(item);
        SoftwareRecord exact = edit.get(key);
        if (exact != null || key.recordId() == 0) {
            return exact;
        }
        SoftwareRecord moved = edit.first(key.softwareId(), key.recordId());
        if (moved != null && moved.getRecordId() == key.recordId()) {
            return moved;
        }
        return unnumbered(edit, item);
    }

    /** strongSwan numbers a record in its events but not in the inventory that has its tag. */
    private static @Nullable SoftwareRecord unnumbered(Edit edit, SoftwareRecord item) {
        SoftwareRecord twin = edit.get(new RecordKey(item.getSoftware().getSoftwareId(), 0, item.getLocator()));
        return twin != null
                        && twin.getSourceId() == item.getSourceId()
                        && twin.getSoftware().getContentHash().isPresent()
                ? twin
                : null;
    }

    private static Change change(
            SoftwareEvent event, Action action, SoftwareRecord record, @Nullable SoftwareRecord previous) {
        return new Change(
                action, record, previous, event.getEid(), event.getTime().orElse(null));
    }
}

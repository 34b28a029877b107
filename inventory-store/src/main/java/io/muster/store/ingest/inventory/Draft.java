package io.muster.store.ingest.inventory;

import io.muster.core.internal.inventory.Applied;
import io.muster.core.internal.inventory.ApplyStatus;
import io.muster.core.internal.inventory.Change;
import io.muster.core.internal.inventory.Inventory;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.internal.InventoryHeader;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The records of one endpoint that a batch of reports can touch, while it is applied, and what is then to be written. */
final class Draft {
    private final List<Step> steps = new ArrayList<>();
    private @Nullable InventoryHeader header;
    private List<SoftwareRecord> records;
    private Instant changedAt;
    private boolean inSync;
    private boolean touched;
    private boolean recordsChanged;

    /** A report that changed the records, with a time that is later than that of the step before. */
    record Step(Instant at, List<SoftwareRecord> removed, List<SoftwareRecord> added, List<Change> changes) {

        Revision revision(Map<Software, Integer> numbers) {
            return new Revision(
                    Instance.of(removed, numbers),
                    Instance.of(added, numbers),
                    changes.stream().map(change -> stored(change, numbers)).toList());
        }

        private Stream<SoftwareRecord> records() {
            Stream<SoftwareRecord> changed = changes.stream()
                    .flatMap(change -> Stream.of(change.record(), change.previous()))
                    .filter(Objects::nonNull);
            return Stream.concat(Stream.concat(removed.stream(), added.stream()), changed);
        }

        private static Revision.Change stored(Change change, Map<Software, Integer> numbers) {
            SoftwareRecord previous = change.previous();
            return new Revision.Change(
                    change.action(),
                    Instance.of(change.record(), numbers),
                    previous == null ? null : Instance.of(previous, numbers),
                    change.eid(),
                    change.time());
        }
    }

    Draft(@Nullable InventoryHeader header, List<SoftwareRecord> records, Instant changedAt, boolean inSync) {
        this.header = header;
        this.records = records;
        this.changedAt = changedAt;
        this.inSync = inSync;
    }

    static Draft empty() {
        return new Draft(null, List.of(), Instant.EPOCH, true);
    }

    ApplyStatus apply(InventoryReport report) {
        Optional<Set<String>> scope = Inventory.scope(report);
        List<SoftwareRecord> within = new ArrayList<>();
        List<SoftwareRecord> after = new ArrayList<>();
        for (SoftwareRecord item : records) {
            boolean named =
                    scope.isEmpty() || scope.get().contains(item.getSoftware().getSoftwareId());
            (named ? within : after).add(item);
        }
        Applied applied = (header == null ? Inventory.EMPTY : Inventory.of(header, within)).apply(report);
        ApplyStatus outcome = applied.outcome();
        if (outcome == ApplyStatus.OUT_OF_SYNC) {
            touched = true;
            inSync = false;
        } else if (outcome == ApplyStatus.BASELINE || outcome == ApplyStatus.APPLIED) {
            touched = true;
            inSync |= report.getKind() != ReportKind.TARGETED;
            header = applied.inventory().header().orElseThrow();
            after.addAll(applied.inventory().records());
            records = after;
            note(applied, report.getReceivedAt());
        }
        return outcome;
    }

    private void note(Applied applied, Instant receivedAt) {
        if (applied.outcome() == ApplyStatus.BASELINE) {
            changedAt = receivedAt;
            recordsChanged = true;
        } else if (!(applied.removed().isEmpty()
                && applied.added().isEmpty()
                && applied.changes().isEmpty())) {
            // Two gateways' clocks may disagree, but history must keep the order in which it was applied.
            changedAt = receivedAt.isAfter(changedAt) ? receivedAt : changedAt.plus(1, ChronoUnit.MICROS);
            recordsChanged = true;
            steps.add(new Step(changedAt, applied.removed(), applied.added(), applied.changes()));
        }
    }

    /** All the software that writing this draft will name. */
    Stream<Software> software() {
        return recordsChanged
                ? Stream.concat(records.stream(), steps.stream().flatMap(Step::records))
                        .map(SoftwareRecord::getSoftware)
                : Stream.empty();
    }

    /** The header to write, unless there is none or nothing has changed. */
    Optional<InventoryHeader> changedHeader() {
        return touched ? Optional.ofNullable(header) : Optional.empty();
    }

    boolean needsSnapshot() {
        return touched && !inSync;
    }

    boolean recordsChanged() {
        return recordsChanged;
    }

    List<SoftwareRecord> records() {
        return records;
    }

    List<Step> steps() {
        return steps;
    }

    Instant changedAt() {
        return changedAt;
    }

    boolean inSync() {
        return inSync;
    }
}

package io.muster.core.internal.inventory;

import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.internal.InventoryCopy;
import io.muster.schemas.internal.InventoryHeader;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The software of one endpoint, with the checkpoint that it stands at. Immutable. */
public final class Inventory {
    /** Nothing is known of the endpoint. This differs from a snapshot without records. */
    public static final Inventory EMPTY = new Inventory(null, Records.NONE);

    private final @Nullable InventoryHeader header;
    private final Records records;

    private Inventory(@Nullable InventoryHeader header, Records records) {
        this.header = header;
        this.records = records;
    }

    /** To apply a report, the records need cover only its {@link #scope}. */
    public static Inventory of(InventoryHeader header, Collection<SoftwareRecord> records) {
        return new Inventory(header, Records.of(records));
    }

    public static Inventory from(InventoryCopy copy) {
        return of(copy.getHeader(), copy.getRecords());
    }

    /** The Software Identifiers whose records a report can touch, or empty when it can touch all. */
    public static Optional<Set<String>> scope(InventoryReport report) {
        if (report.getKind() == ReportKind.SNAPSHOT || report.getKind() == ReportKind.FORGET) {
            return Optional.empty();
        }
        Set<String> identifiers = new LinkedHashSet<>(report.getTargets());
        report.getEvents()
                .forEach(event -> identifiers.add(event.getItem().getSoftware().getSoftwareId()));
        return Optional.of(identifiers);
    }

    /** Not for {@link #EMPTY}, which has no copy. */
    public InventoryCopy toCopy(String endpoint) {
        return new InventoryCopy(endpoint, header().orElseThrow(), List.copyOf(records), Instant.EPOCH);
    }

    /** Absent only from {@link #EMPTY}. */
    public Optional<InventoryHeader> header() {
        return Optional.ofNullable(header);
    }

    /** In the order of their {@link RecordKey}. */
    public Collection<SoftwareRecord> records() {
        return records;
    }

    public List<SoftwareRecord> recordsOf(String softwareId) {
        return records.of(softwareId);
    }

    public int countWithRecordId(int recordId) {
        return records.countWithRecordId(recordId);
    }

    /** The same inventory, with each piece of software swapped for an equal one that others hold too. */
    public Inventory sharing(UnaryOperator<Software> share) {
        return new Inventory(header, records.sharing(share));
    }

    /** About how many bytes of memory its records take, without their software. */
    public long footprint() {
        return records.footprint();
    }

    /**
     * Applies a report. Applying it again, or any report from before it, changes nothing.
     *
     * <p>Events are ordered by their EIDs. All else is ordered by the time of receipt, since equal epochs and EIDs prove
     * nothing of two snapshots: a collector without an event log never changes them.
     */
    public Applied apply(InventoryReport report) {
        if (header == null) {
            return switch (report.getKind()) {
                case SNAPSHOT -> baseline(report);
                case FORGET -> unchanged(ApplyStatus.FORGOTTEN);
                default -> unchanged(ApplyStatus.OUT_OF_SYNC);
            };
        }
        return switch (report.getKind()) {
            case SNAPSHOT -> snapshot(header, report);
            case EVENTS -> events(header, report);
            case TARGETED -> targeted(header, report);
            case FORGET -> forget(header, report);
            case UNKNOWN -> unchanged(ApplyStatus.OUT_OF_SYNC);
        };
    }

    private Applied baseline(InventoryReport report) {
        Inventory first = of(Headers.first(report), report.getRecords());
        return new Applied(ApplyStatus.BASELINE, first, List.of(), List.of(), List.copyOf(first.records()));
    }

    private Applied snapshot(InventoryHeader before, InventoryReport report) {
        if (!report.getReceivedAt().isAfter(before.getAsOf())) {
            return unchanged(ApplyStatus.REPEAT);
        }
        Edit edit = new Edit(records);
        Comparison.replace(edit, records, report.getRecords());
        return applied(Headers.afterSnapshot(before, report), edit);
    }

    private Applied events(InventoryHeader before, InventoryReport report) {
        boolean later = report.getReceivedAt().isAfter(before.getAsOf());
        // The last snapshot may have turned the EIDs back, so nothing received before it counts.
        if (!report.getReceivedAt().isAfter(before.getSnapshotAt())
                || (!later && report.getLastEid() <= before.getLastEid())) {
            return unchanged(ApplyStatus.REPEAT);
        }
        if (report.getEpoch() != before.getEpoch() || report.getFirstEid() > before.getLastEid() + 1) {
            return unchanged(ApplyStatus.OUT_OF_SYNC);
        }
        if (report.getLastEid() < before.getLastEid()) {
            return unchanged(ApplyStatus.REPEAT);
        }
        Edit edit = new Edit(records);
        return EventSteps.apply(edit, report.getEvents(), before.getLastEid())
                ? applied(Headers.advanced(before, report, report.getLastEid()), edit)
                : unchanged(ApplyStatus.OUT_OF_SYNC);
    }

    private Applied targeted(InventoryHeader before, InventoryReport report) {
        if (!report.getReceivedAt().isAfter(before.getAsOf())) {
            return unchanged(ApplyStatus.REPEAT);
        }
        if (report.getEpoch() != before.getEpoch()) {
            return unchanged(ApplyStatus.OUT_OF_SYNC);
        }
        Edit edit = new Edit(records);
        Comparison.replaceTargets(edit, this, report.getTargets(), report.getRecords());
        return applied(Headers.advanced(before, report, before.getLastEid()), edit);
    }

    private Applied forget(InventoryHeader before, InventoryReport report) {
        if (report.getReceivedAt().isBefore(before.getBaselineAt())) {
            return unchanged(ApplyStatus.REPEAT);
        }
        return new Applied(ApplyStatus.FORGOTTEN, EMPTY, List.of(), List.copyOf(records), List.of());
    }

    private Applied unchanged(ApplyStatus outcome) {
        return new Applied(outcome, this, List.of(), List.of(), List.of());
    }

    private static Applied applied(InventoryHeader after, Edit edit) {
        return new Applied(
                ApplyStatus.APPLIED,
                new Inventory(after, edit.records()),
                edit.changes(),
                edit.removed(),
                edit.added());
    }
}

package io.muster.validator.swima.conversation;

import io.muster.core.internal.inventory.Applied;
import io.muster.core.internal.inventory.ApplyStatus;
import io.muster.core.internal.inventory.Inventory;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareResponse;
import io.muster.schemas.Action;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.RecordContent;
import io.muster.schemas.ReportKind;
import io.muster.schemas.SoftwareEvent;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.internal.Conversation;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.Route;
import io.muster.schemas.internal.SwimaRequest;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns one request's responses into reports. It keeps those that apply to the inventory, as the store will. */
final class ReportBuilder {
    private final SwimaRequest request;
    private final Conversation.Builder conversation;
    private final RecordReader reader;
    private final List<InventoryReport> reports = new ArrayList<>();
    private Inventory inventory;

    ReportBuilder(SwimaRequest request, Conversation.Builder conversation, Inventory inventory, RecordReader reader) {
        this.request = request;
        this.conversation = conversation;
        this.inventory = inventory;
        this.reader = reader;
    }

    Inventory inventory() {
        return inventory;
    }

    List<InventoryReport> reports() {
        return List.copyOf(reports);
    }

    /** Whether this batch has already moved the inventory, as a push that crossed the answer does. */
    boolean hasEntered() {
        return !reports.isEmpty();
    }

    String connection() {
        return request.getRoute().map(Route::getConnection).orElse("");
    }

    InventoryReport.Builder snapshot(InventoryResponse response) {
        InventoryReport.Builder report = report(ReportKind.SNAPSHOT, response);
        Map<String, RecordContent> contents = new LinkedHashMap<>();
        report.setRecords(response.entries().stream()
                .map(entry -> reader.read(entry, contents))
                .toList());
        report.setContents(List.copyOf(contents.values()));
        return report;
    }

    /** The inventory that a list of all events since nothing adds up to, if they add up. */
    Optional<InventoryReport.Builder> snapshot(EventsResponse history) {
        InventoryReport.Builder snapshot = report(ReportKind.SNAPSHOT, history);
        InventoryReport nothing = report(ReportKind.SNAPSHOT, history)
                .setLastEid(0)
                .setReceivedAt(Instant.EPOCH)
                .build();
        InventoryReport events = events(history, 0).build();
        Applied replayed = Inventory.EMPTY.apply(nothing).inventory().apply(events);
        snapshot.setRecords(List.copyOf(replayed.inventory().records()));
        snapshot.setContents(events.getContents());
        return replayed.outcome() == ApplyStatus.APPLIED ? Optional.of(snapshot) : Optional.empty();
    }

    /** Leaves out repeats, and events with a reserved action (RFC 8412 section 5.8). */
    InventoryReport.Builder events(EventsResponse response, long checkpoint) {
        InventoryReport.Builder report = report(ReportKind.EVENTS, response);
        Map<String, RecordContent> contents = new LinkedHashMap<>();
        report.setFirstEid(checkpoint + 1);
        report.setLastEid(response.lastConsultedEid());
        report.setEvents(response.events().stream()
                .filter(event -> event.eid() > checkpoint && action(event.action()) != Action.UNKNOWN)
                .map(event -> new SoftwareEvent(
                        event.eid(), event.time(), action(event.action()), reader.read(event.entry(), contents)))
                .toList());
        report.setContents(List.copyOf(contents.values()));
        return report;
    }

    /** Speaks of the targets and of nothing else, though a collector may send more. */
    InventoryReport.Builder targeted(InventoryResponse response, List<String> targets) {
        return snapshot(response).setKind(ReportKind.TARGETED).setTargets(targets);
    }

    /** Speaks only of known identifiers whose tags came. A collector that lacks a tag has not lost the software. */
    InventoryReport.Builder tags(InventoryResponse response) {
        InventoryReport.Builder report = targeted(response, List.of());
        report.setTargets(report.getRecords().stream()
                .map(ReportBuilder::softwareId)
                .distinct()
                .filter(softwareId -> !inventory.recordsOf(softwareId).isEmpty())
                .toList());
        return report;
    }

    /** Whether a snapshot came without its tags, and they have not all been fetched since. */
    boolean tagsToFollow() {
        return inventory.header().filter(InventoryHeader::getTagsToFollow).isPresent();
    }

    /** Says that no more tags will follow. */
    void closeTags() {
        InventoryHeader header = inventory.header().orElseThrow();
        enter(report(ReportKind.TARGETED, header.getEpoch(), header.getLastEid())
                .setTagsToFollow(false));
    }

    /** Empty when the report does not follow on from the inventory, or would empty it or swell it past the limit. */
    Optional<Applied> enter(InventoryReport.Builder report) {
        Applied applied = inventory.apply(report.build());
        if ((applied.outcome() != ApplyStatus.APPLIED && applied.outcome() != ApplyStatus.BASELINE)
                || applied.inventory().records().isEmpty()
                || applied.inventory().records().size() > InventoryResponse.MAX_ENTRIES) {
            return Optional.empty();
        }
        inventory = applied.inventory();
        report.setSystem(inventory.header().flatMap(InventoryHeader::getSystem).orElse(null));
        reports.add(report.build());
        conversation.setHasReported(true);
        conversation.setReportedAt(report.getReceivedAt());
        if (report.getKind() != ReportKind.EVENTS) {
            conversation.setBasis(report.getReceivedAt());
        }
        return Optional.of(applied);
    }

    static String softwareId(SoftwareRecord record) {
        return record.getSoftware().getSoftwareId();
    }

    static boolean lacksTag(SoftwareRecord record) {
        return record.getSoftware().getContentHash().isEmpty();
    }

    private InventoryReport.Builder report(ReportKind kind, SoftwareResponse response) {
        return report(kind, response.epoch(), response.lastEid());
    }

    private InventoryReport.Builder report(ReportKind kind, long epoch, long lastEid) {
        return InventoryReport.newBuilder()
                .setId(Text.derivedId(request.getId(), "report/" + reports.size()))
                .setEndpoint(request.getEndpoint())
                // Reports are ordered by time, so those of one batch are set a tick apart.
                .setReceivedAt(request.getReceivedAt().plus(reports.size(), ChronoUnit.MICROS))
                .setKind(kind)
                .setEpoch(epoch)
                .setLastEid(lastEid)
                .setTagsToFollow(tagsToFollow())
                .setSystem(conversation.getSystem())
                .setKernel(conversation.getKernel())
                .setConnection(connection());
    }

    private static Action action(io.muster.protocol.swima.Action action) {
        return switch (action) {
            case CREATION -> Action.CREATED;
            case DELETION -> Action.DELETED;
            case ALTERATION -> Action.ALTERED;
            case RESERVED -> Action.UNKNOWN;
        };
    }
}

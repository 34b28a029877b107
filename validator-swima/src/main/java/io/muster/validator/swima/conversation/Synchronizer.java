package io.muster.validator.swima.conversation;

import io.muster.core.internal.inventory.Applied;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SoftwareResponse;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.internal.Assessment;
import io.muster.schemas.internal.Conversation;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.OpenRequest;
import io.muster.schemas.internal.Purpose;
import io.muster.schemas.internal.TagsWanted;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Brings responses into the inventory, and notices when it is out of sync (RFC 8412 section 3.7.6). */
final class Synchronizer {
    private final Exchange exchange;
    private final Conversation.Builder conversation;
    private final Assessment.Builder assessment;
    private final ReportBuilder reportBuilder;

    Synchronizer(Exchange exchange) {
        this.exchange = exchange;
        conversation = exchange.conversation;
        assessment = exchange.assessment;
        reportBuilder = exchange.reportBuilder;
    }

    void pushed(SoftwareResponse response) {
        if (response instanceof InventoryResponse inventory) {
            snapshot(reportBuilder.snapshot(inventory), inventory.identifiersOnly());
        } else if (response instanceof EventsResponse events) {
            events(events, false);
        }
    }

    /** Goes by the attribute that came, since strongSwan may send another than was asked for. False if it is useless. */
    boolean answered(OpenRequest open, SoftwareResponse response) {
        if (open.getPurpose() != Purpose.EVENTS) {
            conversation.setWithholdsRecords(response.identifiersOnly() && !open.getIdentifiersOnly());
        }
        if (response instanceof InventoryResponse inventory) {
            inventory(open, inventory);
            return true;
        }
        EventsResponse events = (EventsResponse) response;
        if (open.getPurpose() == Purpose.EVENTS) {
            events(events, true);
            return true;
        }
        return open.getPurpose() == Purpose.INVENTORY && wholeLog(events);
    }

    private void inventory(OpenRequest open, InventoryResponse response) {
        switch (open.getPurpose()) {
            case INVENTORY -> snapshot(reportBuilder.snapshot(response), response.identifiersOnly());
            case EVENTS -> {
                snapshot(reportBuilder.snapshot(response), response.identifiersOnly());
                // strongSwan does this when asked for events with records, and can still give them as identifiers.
                assessment.setNoEvents(open.getIdentifiersOnly());
                assessment.setIdentifierEvents(true);
                if (!open.getIdentifiersOnly()) {
                    conversation.setSubscriptionId(null);
                }
            }
            case TARGETS -> {
                if (!standsAtCheckpoint(response)) {
                    return;
                }
                if (response.entries().isEmpty() && holdsAnyOf(assessment.getTargets())) {
                    // The software may be gone, or the collector's source may have failed. The whole inventory tells.
                    assessment.setRefresh(true);
                } else {
                    targeted(reportBuilder.targeted(response, List.copyOf(assessment.getTargets())));
                    assessment.setTargets(List.of());
                }
            }
            case TAGS -> {
                if (response.identifiersOnly()) {
                    assessment.setTagsDone(true);
                } else if (standsAtCheckpoint(response)) {
                    targeted(reportBuilder.tags(response));
                    assessment.setTagsAfter(open.getLastTarget());
                }
            }
        }
    }

    private boolean wholeLog(EventsResponse response) {
        Optional<InventoryReport.Builder> snapshot = Quirks.beginsWithInventory(response) && hasNoGap(response, 0)
                ? reportBuilder.snapshot(response)
                : Optional.empty();
        snapshot.ifPresent(report -> {
            snapshot(report, response.identifiersOnly());
            // This collector follows its log whatever it is asked, so what else it sends under this ID are pushes.
            conversation.setSubscriptionId(response.requestId());
        });
        return snapshot.isPresent();
    }

    private void snapshot(InventoryReport.Builder report, boolean identifiersOnly) {
        if (report.getRecords().isEmpty()) {
            exchange.foundEmpty(report.getReceivedAt());
            return;
        }
        // The tags that are kept from before may have been altered since.
        boolean tagsToFollow = identifiersOnly && assessment.getRecordsTooLarge();
        report.setRival(assessment.getRival()).setTagsToFollow(tagsToFollow);
        if (reportBuilder.enter(report).isEmpty()) {
            exchange.resync("a later report came first");
            return;
        }
        assessment.setInSync(true);
        assessment.setWantsSnapshot(false);
        assessment.setRival(false);
        assessment.setRefresh(false);
        assessment.setTargets(List.of());
        if (!identifiersOnly) {
            assessment.setTagsDone(true);
        } else if (tagsToFollow) {
            wantTags(TagsWanted.ALL);
        } else if (lacksTags()) {
            wantTags(TagsWanted.MISSING);
        }
    }

    private void events(EventsResponse response, boolean wereAskedFor) {
        OptionalLong valid = checkpointFor(response);
        if (valid.isEmpty()) {
            return;
        }
        long checkpoint = valid.getAsLong();
        boolean stuck = response.lastConsultedEid() <= checkpoint && response.lastEid() > checkpoint;
        if (!hasNoGap(response, checkpoint) || stuck) {
            // What a push leaves out can be asked for. What an answer leaves out is gone.
            assessment.setInSync(false);
            if (wereAskedFor && !(stuck && reportBuilder.hasEntered())) {
                exchange.resync("events after EID " + checkpoint + " are missing");
            }
            return;
        }
        if (response.lastConsultedEid() < checkpoint) {
            assessment.setInSync(true);
            return;
        }
        Optional<Applied> applied = reportBuilder.enter(reportBuilder.events(response, checkpoint));
        if (applied.isEmpty()) {
            exchange.resync("the events do not fit the inventory, or leave nothing of it");
            return;
        }
        assessment.setInSync(!response.isPartial());
        // An earlier connection may have ended before its tags were in.
        if (applied.get().added().stream().anyMatch(ReportBuilder::lacksTag)
                || (wereAskedFor && assessment.getTags() == TagsWanted.NONE && lacksTags())) {
            wantTags(TagsWanted.MISSING);
        }
    }

    /** Records from beyond the checkpoint would not fit the events that lead there, so those are fetched first. */
    private boolean standsAtCheckpoint(InventoryResponse response) {
        boolean there = checkpointFor(response).equals(OptionalLong.of(response.lastEid()));
        assessment.setInSync(there);
        return there;
    }

    private void targeted(InventoryReport.Builder report) {
        if (!report.getTargets().isEmpty() && reportBuilder.enter(report).isEmpty()) {
            exchange.resync("the targeted records do not fit the inventory");
        }
    }

    /** The last EID that is in the inventory, unless the response shows that the inventory is void. */
    private OptionalLong checkpointFor(SoftwareResponse response) {
        InventoryHeader header = exchange.header().orElse(null);
        if (header == null || assessment.getWantsSnapshot()) {
            return OptionalLong.empty();
        }
        if (response.epoch() != header.getEpoch()) {
            exchange.resync("the epoch changed from " + header.getEpoch() + " to " + response.epoch());
        } else if (response.lastEid() < header.getLastEid()) {
            exchange.resync("the last EID went back from " + header.getLastEid() + " to " + response.lastEid());
        } else {
            return OptionalLong.of(header.getLastEid());
        }
        return OptionalLong.empty();
    }

    /** Every EID up to the last consulted one is there, and none beyond it. strongSwan repeats EIDs, which is no gap. */
    private static boolean hasNoGap(EventsResponse response, long checkpoint) {
        long[] fresh = response.events().stream()
                .mapToLong(SoftwareEvent::eid)
                .filter(eid -> eid > checkpoint)
                .sorted()
                .distinct()
                .toArray();
        return fresh.length == Math.max(0, response.lastConsultedEid() - checkpoint)
                && (fresh.length == 0 || fresh[fresh.length - 1] == response.lastConsultedEid());
    }

    private boolean holdsAnyOf(List<String> softwareIds) {
        return softwareIds.stream()
                .anyMatch(id -> !reportBuilder.inventory().recordsOf(id).isEmpty());
    }

    private boolean lacksTags() {
        return reportBuilder.inventory().records().stream().anyMatch(ReportBuilder::lacksTag);
    }

    private void wantTags(TagsWanted wanted) {
        if (!conversation.getWithholdsRecords()) {
            assessment.setTags(assessment.getTags() == TagsWanted.ALL ? TagsWanted.ALL : wanted);
            assessment.setTagsAfter(null);
            assessment.setTagsDone(false);
        }
    }
}

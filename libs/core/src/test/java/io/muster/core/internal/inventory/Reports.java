package io.muster.core.internal.inventory;

import io.muster.schemas.Action;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareEvent;
import io.muster.schemas.SoftwareRecord;
import java.time.Instant;
import java.util.List;

/** Makes the reports of one endpoint in epoch 1, each received a second after the one before. */
final class Reports {
    private Instant now = Instant.parse("2026-01-01T00:00:00Z");

    static SoftwareRecord identifier(String softwareId, long recordId) {
        return record(softwareId, recordId, "", null);
    }

    static SoftwareRecord record(String softwareId, long recordId, String locator, String tagHash) {
        Software software = Software.newBuilder()
                .setSoftwareId(softwareId)
                .setContentHash(tagHash)
                .build();
        return new SoftwareRecord(software, recordId, 1, locator);
    }

    static SoftwareEvent event(long eid, Action action, SoftwareRecord item) {
        return new SoftwareEvent(eid, null, action, item);
    }

    InventoryReport snapshot(long lastEid, SoftwareRecord... records) {
        return next(ReportKind.SNAPSHOT)
                .setLastEid(lastEid)
                .setRecords(List.of(records))
                .build();
    }

    InventoryReport events(long firstEid, long lastEid, SoftwareEvent... events) {
        return next(ReportKind.EVENTS)
                .setFirstEid(firstEid)
                .setLastEid(lastEid)
                .setEvents(List.of(events))
                .build();
    }

    InventoryReport targeted(List<String> targets, SoftwareRecord... records) {
        return next(ReportKind.TARGETED)
                .setLastEid(99)
                .setTargets(targets)
                .setRecords(List.of(records))
                .build();
    }

    InventoryReport.Builder next(ReportKind kind) {
        now = now.plusSeconds(1);
        return InventoryReport.newBuilder()
                .setId(now.toString())
                .setEndpoint("web-1")
                .setReceivedAt(now)
                .setKind(kind)
                .setEpoch(1);
    }
}

package io.muster.agent.collector;

import io.muster.agent.events.Change;
import io.muster.agent.events.EventLog;
import io.muster.agent.events.InstalledRecord;
import io.muster.agent.source.Evidence;
import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.swima.DataModel;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SoftwareResponse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Builds the responses to one request from the log (RFC 8412 sections 3.5, 3.7.4 and 3.7.5). */
final class Responses {
    // The fixed fields of an attribute, of an entry, and those that an event adds: the most that either dialect has.
    private static final int ATTRIBUTE_OVERHEAD = 32;
    private static final int ENTRY_OVERHEAD = 18;
    private static final int EVENT_OVERHEAD = 24;

    private final Dialect dialect;
    private final SoftwareRequest request;
    private final EventLog log;
    private final Set<String> targets;

    /** A response, an upper bound on its length in bytes, and the last EID that it accounts for. */
    record Sized(SoftwareResponse response, long length, long consultedEid) {}

    Responses(Dialect dialect, SoftwareRequest request, EventLog log) {
        this.dialect = dialect;
        this.request = request;
        this.log = log;
        this.targets = new HashSet<>(request.targets());
    }

    boolean concernsEventsAfter(long eid) {
        return log.eventsAfter(eid).stream().anyMatch(change -> concerns(change.installed()));
    }

    Sized inventory(boolean fulfillment) {
        List<SoftwareEntry> entries =
                log.records().stream().filter(this::concerns).map(this::entry).toList();
        return new Sized(
                new InventoryResponse(
                        fulfillment,
                        request.identifiersOnly(),
                        request.requestId(),
                        log.epoch(),
                        log.lastEid(),
                        entries),
                ATTRIBUTE_OVERHEAD
                        + entries.stream().mapToLong(Responses::length).sum(),
                log.lastEid());
    }

    /** The events after an EID, as a partial list where more than one of them would exceed {@code partLength}. */
    Sized eventsAfter(long eid, long partLength, boolean fulfillment) {
        List<SoftwareEvent> events = new ArrayList<>();
        long length = ATTRIBUTE_OVERHEAD;
        long consulted = log.lastEid();
        for (Change change : log.eventsAfter(eid)) {
            if (concerns(change.installed())) {
                SoftwareEntry entry = entry(change.installed());
                long longer = length + EVENT_OVERHEAD + length(entry);
                if (longer > partLength && !events.isEmpty()) {
                    consulted = change.eid() - 1;
                    break;
                }
                events.add(new SoftwareEvent(change.eid(), change.time(), change.action(), entry));
                length = longer;
            }
        }
        return new Sized(
                new EventsResponse(
                        fulfillment,
                        request.identifiersOnly(),
                        request.requestId(),
                        log.epoch(),
                        log.lastEid(),
                        consulted,
                        events),
                length,
                consulted);
    }

    private boolean concerns(InstalledRecord installed) {
        return targets.isEmpty() || targets.contains(installed.evidence().softwareId());
    }

    private SoftwareEntry entry(InstalledRecord installed) {
        Evidence evidence = installed.evidence();
        // The draft has no record ID. Its Instance ID travels in the locator's place, and must be unique.
        String locator = dialect == Dialect.DRAFT_2016 ? evidence.instance() : evidence.locator();
        return new SoftwareEntry(
                installed.recordId(),
                new DataModel(0, evidence.dataModelType()),
                evidence.source().id(),
                evidence.softwareId(),
                locator,
                request.identifiersOnly() ? Bytes.EMPTY : evidence.record());
    }

    private static long length(SoftwareEntry entry) {
        return (long) ENTRY_OVERHEAD
                + WireText.original(entry.softwareId()).length()
                + entry.locator().length()
                + entry.record().length();
    }
}

package io.muster.protocol.swima;

import java.util.List;

/** Software Identifier Events or Software Events (RFC 8412 sections 5.8 and 5.10). */
public record EventsResponse(
        boolean fulfillment,
        boolean identifiersOnly,
        long requestId,
        long epoch,
        long lastEid,
        long lastConsultedEid,
        List<SoftwareEvent> events)
        implements SoftwareResponse {
    /** The most events that are decoded: enough to replace every record of the largest inventory. */
    public static final int MAX_EVENTS = 2 * InventoryResponse.MAX_ENTRIES;

    public EventsResponse {
        events = List.copyOf(events);
    }

    /** Whether later events exist that this list leaves out (RFC 8412 section 3.7.5). */
    public boolean isPartial() {
        return lastConsultedEid < lastEid;
    }
}

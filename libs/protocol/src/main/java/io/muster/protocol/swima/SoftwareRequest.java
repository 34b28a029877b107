package io.muster.protocol.swima;

import java.util.List;

/**
 * The SWIMA Request (RFC 8412 section 5.6).
 *
 * @param earliestEid 0 asks for an inventory, any other value for the events from that EID on
 * @param targets the Software Identifiers to report on; none means all software
 */
public record SoftwareRequest(
        boolean clearSubscriptions,
        boolean subscribe,
        boolean identifiersOnly,
        long requestId,
        long earliestEid,
        List<String> targets)
        implements SwimaAttribute {
    public SoftwareRequest {
        targets = List.copyOf(targets);
    }

    public boolean asksForEvents() {
        return earliestEid != 0;
    }
}

package io.muster.protocol.swima;

/** What all four SWIMA Response attributes share (RFC 8412 sections 5.7 to 5.10). */
public sealed interface SoftwareResponse extends SwimaAttribute permits InventoryResponse, EventsResponse {
    /** Whether this was pushed for a subscription. strongSwan never sets it. */
    boolean fulfillment();

    /** Whether the entries come without their records. */
    boolean identifiersOnly();

    /** The ID of the request or subscription that this answers. */
    long requestId();

    long epoch();

    long lastEid();
}

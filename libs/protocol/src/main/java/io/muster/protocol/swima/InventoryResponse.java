package io.muster.protocol.swima;

import java.util.List;

/** Software Identifier Inventory or Software Inventory (RFC 8412 sections 5.7 and 5.9). */
public record InventoryResponse(
        boolean fulfillment,
        boolean identifiersOnly,
        long requestId,
        long epoch,
        long lastEid,
        List<SoftwareEntry> entries)
        implements SoftwareResponse {
    /** The most entries that are decoded. */
    public static final int MAX_ENTRIES = 100_000;

    public InventoryResponse {
        entries = List.copyOf(entries);
    }
}

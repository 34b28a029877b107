package io.muster.validator.swima.conversation;

import io.muster.core.internal.inventory.Inventory;
import io.muster.schemas.internal.InventoryHeader;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a validator has at hand about an endpoint. It may be stale, and may be dropped at any time.
 *
 * @param firstHand this validator saw the last report, so the store has nothing newer
 * @param inDoubt the inventory is known to lag behind the endpoint
 * @param lastVerdict the last verdict that this validator gave, which the store may not have yet
 */
public record CachedEndpoint(
        Inventory inventory,
        boolean firstHand,
        boolean inDoubt,
        @Nullable VerdictSummary lastVerdict) {
    public static final CachedEndpoint NOTHING = new CachedEndpoint(Inventory.EMPTY, false, false, null);

    /** Takes the store's copy if it is the newer one. */
    public CachedEndpoint withCopy(Inventory copy) {
        return asOf(copy).isAfter(asOf()) ? new CachedEndpoint(copy, false, false, null) : this;
    }

    Instant asOf() {
        return asOf(inventory);
    }

    private static Instant asOf(Inventory inventory) {
        return inventory.header().map(InventoryHeader::getAsOf).orElse(Instant.MIN);
    }
}

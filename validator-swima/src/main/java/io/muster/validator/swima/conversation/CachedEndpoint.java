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
 * @param emptyAt when the endpoint last reported no software at all, or the epoch
 */
public record CachedEndpoint(
        Inventory inventory,
        boolean firstHand,
        boolean inDoubt,
        @Nullable VerdictSummary lastVerdict,
        Instant emptyAt) {
    public static final CachedEndpoint NOTHING = new CachedEndpoint(Inventory.EMPTY, false, false, null, Instant.EPOCH);

    /** Takes the store's copy if it is the newer one. */
    public CachedEndpoint withCopy(Inventory copy, Instant copyEmptyAt) {
        Instant later = copyEmptyAt.isAfter(emptyAt) ? copyEmptyAt : emptyAt;
        return asOf(copy).isAfter(asOf())
                ? new CachedEndpoint(copy, false, false, null, later)
                : new CachedEndpoint(inventory, firstHand, inDoubt, lastVerdict, later);
    }

    /** Whether the inventory is only the last good one, since an empty one has come after its snapshot. */
    boolean wasEmptied() {
        return inventory
                .header()
                .filter(header -> header.getSnapshotAt().isBefore(emptyAt))
                .isPresent();
    }

    Instant asOf() {
        return asOf(inventory);
    }

    private static Instant asOf(Inventory inventory) {
        return inventory.header().map(InventoryHeader::getAsOf).orElse(Instant.MIN);
    }
}

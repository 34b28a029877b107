package io.muster.validator.swima;

import io.muster.schemas.internal.InventoryCopy;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Where stored inventories come from. */
@FunctionalInterface
interface InventorySource {
    InventorySource NONE = endpoint -> CompletableFuture.completedFuture(Optional.empty());

    /** Completes soon, and never fails. Empty when there is no copy, or none can be had now. */
    CompletableFuture<Optional<InventoryCopy>> fetch(String endpoint);

    /** Leaves out endpoints that are known to have no copy. It returns soon, and never fails. */
    default Set<String> worthFetching(Set<String> endpoints) {
        return endpoints;
    }

    default void close() {}
}

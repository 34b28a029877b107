package io.muster.validator.swima;

import io.muster.schemas.internal.InventoryCopy;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Where stored inventories come from. */
@FunctionalInterface
interface Copies {
    Copies NONE = endpoint -> CompletableFuture.completedFuture(Optional.empty());

    /** Completes soon, and never fails. Empty when there is no copy, or none can be had now. */
    CompletableFuture<Optional<InventoryCopy>> fetch(String endpoint);

    default void close() {}
}

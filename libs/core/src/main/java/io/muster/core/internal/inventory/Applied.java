package io.muster.core.internal.inventory;

import io.muster.schemas.SoftwareRecord;
import java.util.List;

/**
 * The result of {@link Inventory#apply}.
 *
 * <p>The old records, less {@code removed} and then with {@code added}, are the new ones. These two lists also hold
 * what is no change to the endpoint: a baseline, a tag that arrives after its identifier, a renumbered record.
 *
 * @param changes what happened on the endpoint, in order
 */
public record Applied(
        ApplyStatus outcome,
        Inventory inventory,
        List<Change> changes,
        List<SoftwareRecord> removed,
        List<SoftwareRecord> added) {}

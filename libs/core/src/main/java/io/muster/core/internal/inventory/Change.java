package io.muster.core.internal.inventory;

import io.muster.schemas.Action;
import io.muster.schemas.SoftwareRecord;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One entry of an endpoint's history.
 *
 * @param record the record after the change; for a deletion, as it was last known
 * @param previous for an alteration, the record before it
 * @param eid null when the change was found by comparing snapshots
 * @param time by the endpoint's clock; null when it gave none
 */
public record Change(
        Action action,
        SoftwareRecord record,
        @Nullable SoftwareRecord previous,
        @Nullable Long eid,
        @Nullable Instant time) {}

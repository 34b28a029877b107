package io.muster.store.ingest.inventory;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * One entry of an endpoint's history, as the API shows it.
 *
 * @param previousVersion of an altered record
 * @param eid null when the change was found by comparing snapshots
 * @param time of receipt
 * @param endpointTime by the endpoint's clock, if it gave one
 */
public record ChangeItem(
        @Schema(enumeration = {"created", "deleted", "altered"})
        String action,

        String softwareId,
        @Nullable String name,
        @Nullable String version,
        @Nullable String architecture,
        @Nullable String previousVersion,
        @Nullable Long eid,
        Instant time,
        @Nullable Instant endpointTime) {}

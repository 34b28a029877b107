package io.muster.store.ingest.inventory;

import io.muster.schemas.Action;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one report did to an inventory.
 *
 * @param removed with {@code added}, the exact difference, from which the past is rebuilt
 * @param changes what people are told. A tag that arrives late is no change, and software that came and went within
 *     the report is two
 */
record Revision(List<Instance> removed, List<Instance> added, List<Change> changes) {

    record Change(
            Action action,
            Instance item,
            @Nullable Instance previous,
            @Nullable Long eid,
            @Nullable Instant time) {

        Stream<Instance> instances() {
            return Stream.of(item, previous).filter(Objects::nonNull);
        }
    }

    Stream<Instance> instances() {
        return Stream.concat(
                Stream.concat(removed.stream(), added.stream()),
                changes.stream().flatMap(Change::instances));
    }
}

package io.muster.store.control.subscriptions;

import io.muster.schemas.internal.Subscription;
import java.time.Instant;
import java.util.List;

/**
 * One row of the subscription table.
 *
 * @param reportsFrom by partition; empty for a subscription that starts with the current state, like the next
 */
record StoredSubscription(
        Subscription definition,
        List<Long> reportsFrom,
        List<Long> verdictsFrom,
        Phase phase,
        Instant createdAt,
        String createdBy) {

    /** The names are stored. */
    enum Phase {
        STORED,
        PUBLISHED,
        IN_FORCE
    }

    String name() {
        return definition.getName();
    }

    StoredSubscription in(Phase next) {
        return new StoredSubscription(definition, reportsFrom, verdictsFrom, next, createdAt, createdBy);
    }

    /** What the task of one partition is told. Only one task is told of the webhook, and its instance delivers it. */
    Subscription copyFor(int partition, int partitions) {
        Subscription.Builder copy = Subscription.newBuilder(definition)
                .setReportsFrom(partition < reportsFrom.size() ? reportsFrom.get(partition) : 0)
                .setVerdictsFrom(partition < verdictsFrom.size() ? verdictsFrom.get(partition) : 0);
        if (partition != Math.floorMod(definition.getId().hashCode(), partitions)) {
            copy.clearWebhookUrl();
        }
        return copy.build();
    }
}

package io.muster.subscription.stream;

import io.muster.core.internal.subscription.EventFilter;
import io.muster.schemas.internal.Subscription;

/** A subscription with its filter ready for use. */
record Subscriber(Subscription subscription, EventFilter filter) {
    static Subscriber of(Subscription subscription) {
        return new Subscriber(
                subscription,
                EventFilter.of(subscription.getTypes(), subscription.getEndpoints(), subscription.getSoftware()));
    }

    String id() {
        return subscription.getId();
    }
}

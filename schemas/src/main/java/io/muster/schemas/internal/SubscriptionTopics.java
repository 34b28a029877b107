package io.muster.schemas.internal;

import io.muster.schemas.Topic;

/** How the store and the subscription service speak of subscriptions. */
public final class SubscriptionTopics {
    /** Compacted, and with as many partitions as the reports and the verdicts have. */
    public static final Topic<Subscription> SUBSCRIPTIONS = Topic.of("muster.subscriptions", Subscription.class);

    /** The Streams application. Its committed offsets on {@link #SUBSCRIPTIONS} tell the store what is in force. */
    public static final String STREAMS_GROUP = "muster.subscription-service";

    /** The group whose offsets on subscribers' topics say how far each webhook has got. It has no members. */
    public static final String WEBHOOKS_GROUP = "muster.webhooks";

    private SubscriptionTopics() {}
}

package io.muster.schemas;

/** The topics of change events. They are written in transactions: read them with {@code read_committed}. */
public final class ChangeTopics {
    /** Every change to every endpoint, keyed by endpoint ID. */
    public static final Topic<ChangeEvent> CHANGES = Topic.of("muster.inventory.changes", ChangeEvent.class);

    private static final String SUBSCRIBER_PREFIX = "muster.subscriber.";

    private ChangeTopics() {}

    /** The topic of the named subscription. Its values are change events if the subscription's format is Avro. */
    public static Topic<ChangeEvent> subscriber(String name) {
        return Topic.of(subscriberTopicName(name), ChangeEvent.class);
    }

    public static String subscriberTopicName(String name) {
        return SUBSCRIBER_PREFIX + name;
    }
}

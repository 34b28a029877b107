package io.muster.schemas.internal;

import io.muster.schemas.Topic;
import io.muster.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * How a topic is created.
 *
 * @param partitioned false for a topic with one partition, such as one that every replica reads whole
 */
public record TopicLayout(String name, boolean partitioned, Map<String, String> config) {
    private static final Duration IN_FLIGHT = Duration.ofHours(1);
    private static final Duration HISTORY = Duration.ofDays(7);

    /** Every topic that must exist before a service starts. */
    public static List<TopicLayout> all() {
        return List.of(
                stream(ServiceTopics.WSH_REQUESTS, IN_FLIGHT),
                stream(ServiceTopics.SWIMA_REQUESTS, IN_FLIGHT),
                stream(ServiceTopics.REPLIES, IN_FLIGHT),
                stream(ServiceTopics.PROMPTS, IN_FLIGHT),
                // One partition, since a record of one gateway settles what another has left behind.
                new TopicLayout(ServiceTopics.PRESENCE.name(), false, retention(IN_FLIGHT)),
                stream(Topics.VERDICTS, HISTORY),
                stream(Topics.REPORTS, HISTORY),
                stream(Topics.CHANGES, HISTORY),
                stream(Topics.DEAD_LETTERS, Duration.ofDays(30)),
                table(ServiceTopics.POLICY),
                table(ServiceTopics.ADVISORIES),
                table(ServiceTopics.CREDENTIALS),
                table(ServiceTopics.ENDPOINTS),
                table(ServiceTopics.TOKENS),
                new TopicLayout(SubscriptionTopics.SUBSCRIPTIONS.name(), true, Map.of("cleanup.policy", "compact")));
    }

    /** One partition and small index files, since a broker may hold a thousand of these. */
    public static TopicLayout subscriber(String topic) {
        String millis = Long.toString(HISTORY.toMillis());
        return new TopicLayout(
                topic, false, Map.of("retention.ms", millis, "segment.ms", millis, "segment.index.bytes", "262144"));
    }

    private static TopicLayout stream(Topic<?> topic, Duration retention) {
        return new TopicLayout(topic.name(), true, retention(retention));
    }

    private static Map<String, String> retention(Duration retention) {
        // Kafka deletes whole segments only, so a segment must not outlive the retention.
        String millis = Long.toString(retention.toMillis());
        return Map.of("retention.ms", millis, "segment.ms", millis);
    }

    private static TopicLayout table(Topic<?> topic) {
        return new TopicLayout(topic.name(), false, Map.of("cleanup.policy", "compact"));
    }
}

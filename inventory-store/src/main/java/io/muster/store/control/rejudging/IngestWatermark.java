package io.muster.store.control.rejudging;

import io.muster.schemas.Topic;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.control.subscriptions.Offsets;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/** How far the store's replicas have read what endpoints were heard to say. A store that lags must blame nobody. */
@Singleton
final class IngestWatermark {
    private static final Map<String, Topic<?>> GROUPS =
            Map.of("muster.store.verdicts", Topics.VERDICTS, "muster.store.presence", ServiceTopics.PRESENCE);

    /** One partition that is stuck must not keep the whole fleet from going silent for good. */
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

    private final Offsets offsets;

    /** By group, where its topic ended at {@link #sampledAt}, until the group has got there. */
    private final Map<String, Map<TopicPartition, Long>> awaited = new HashMap<>();

    private Instant sampledAt = Instant.EPOCH;
    private Instant storedUntil = Instant.EPOCH;

    IngestWatermark(Offsets offsets) {
        this.offsets = offsets;
    }

    /** A time before which every verdict and every change of a connection has been stored. It asks the broker. */
    synchronized Instant advance() {
        if (awaited.isEmpty() || settle()) {
            Instant now = Instant.now();
            Map<String, Map<TopicPartition, Long>> ends = new HashMap<>();
            GROUPS.forEach((group, topic) -> ends.put(group, offsets.endsByPartition(topic)));
            awaited.putAll(ends);
            sampledAt = now;
            settle();
        }
        return storedUntil;
    }

    private boolean settle() {
        awaited.entrySet().removeIf(group -> offsets.hasCommitted(group.getKey(), group.getValue()));
        if (sampledAt.plus(LONGEST_WAIT).isBefore(Instant.now())) {
            awaited.clear();
        }
        if (awaited.isEmpty()) {
            storedUntil = sampledAt;
        }
        return awaited.isEmpty();
    }
}

package io.muster.runtime.internal.kafka;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** How Muster uses the broker. The connection itself is set by the {@code kafka.*} properties. */
@ConfigMapping(prefix = "muster.kafka")
public interface KafkaSettings {
    /** False where a service may not create topics, and they are declared elsewhere. */
    @WithDefault("true")
    boolean createTopics();

    /** The partitions of each new topic that is keyed by endpoint. It bounds the replicas of a service. */
    @WithDefault("12")
    int partitions();

    /** The broker's default when absent. */
    Optional<Short> replicationFactor();

    /** A name that this replica keeps across restarts, so that it need not wait for its old session to expire. */
    Optional<String> instanceId();
}

package io.muster.runtime.internal.kafka;

import io.muster.schemas.Topic;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads compacted topics into memory. This takes plain consumers, because a channel cannot tell when it has caught up
 * with the end of its topic.
 */
@Singleton
public final class CompactedTopics {
    /** Hears each record of a compacted topic. The value is null when the key was deleted. */
    @FunctionalInterface
    public interface ChangeListener<T> {
        void changed(String key, @Nullable T value);
    }

    private final KafkaClients clients;
    private final DeadLetters deadLetters;
    private final PlainConsumers consumers;

    CompactedTopics(KafkaClients clients, DeadLetters deadLetters, PlainConsumers consumers) {
        this.consumers = consumers;
        this.clients = clients;
        this.deadLetters = deadLetters;
    }

    /** Delivers a compacted topic from its start, and blocks until all that is on it now has been delivered. */
    public <T extends SpecificRecord> Follower follow(Topic<T> topic, ChangeListener<T> listener) {
        CompactedTopicReader<T> reader = new CompactedTopicReader<>(topic, listener, clients, deadLetters);
        consumers.start(reader);
        reader.catchUp().join();
        return reader;
    }

    /** Loads a compacted topic, blocking until it is current. */
    public <T extends SpecificRecord> Table<T> table(Topic<T> topic) {
        return table(topic, (key, value) -> {});
    }

    /** Loads a compacted topic, blocking until it is current. The listener hears each change after the table has it. */
    public <T extends SpecificRecord> Table<T> table(Topic<T> topic, ChangeListener<T> listener) {
        Map<String, T> rows = new ConcurrentHashMap<>();
        return new Table<>(rows, follow(topic, (key, value) -> {
            if (value == null) {
                rows.remove(key);
            } else {
                rows.put(key, value);
            }
            listener.changed(key, value);
        }));
    }
}

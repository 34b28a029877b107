package io.muster.runtime.internal.kafka;

import io.muster.schemas.Topic;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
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
    private final List<CompactedTopicReader<?>> readers = new CopyOnWriteArrayList<>();

    CompactedTopics(KafkaClients clients, DeadLetters deadLetters) {
        this.clients = clients;
        this.deadLetters = deadLetters;
    }

    /** Delivers a compacted topic from its start, and blocks until all that is on it now has been delivered. */
    public <T extends SpecificRecord> Follower follow(Topic<T> topic, ChangeListener<T> listener) {
        CompactedTopicReader<T> reader = new CompactedTopicReader<>(topic, listener, clients, deadLetters);
        reader.start();
        readers.add(reader);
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

    /** After the channels have stopped, whose handlers may wait for a table. */
    void stop(@Observes @Priority(Interceptor.Priority.PLATFORM_AFTER) ShutdownEvent event)
            throws InterruptedException {
        readers.forEach(CompactedTopicReader::requestStop);
        for (CompactedTopicReader<?> reader : readers) {
            reader.awaitStop();
        }
    }

    List<String> namesOf(Predicate<CompactedTopicReader<?>> which) {
        return readers.stream().filter(which).map(CompactedTopicReader::name).toList();
    }
}

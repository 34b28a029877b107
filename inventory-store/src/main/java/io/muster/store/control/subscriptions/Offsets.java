package io.muster.store.control.subscriptions;

import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.SubscriptionTopics;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Where topics end, and how far a consumer group has got. Every call blocks. */
@Singleton
public final class Offsets {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(10);
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(200);

    private final KafkaClients kafka;

    Offsets(KafkaClients kafka) {
        this.kafka = kafka;
    }

    /** By partition. */
    List<Long> ends(Topic<?> topic) {
        List<TopicPartition> partitions = partitions(topic);
        Map<TopicPartition, Long> ends = ends(partitions);
        return partitions.stream().map(ends::get).toList();
    }

    Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
        Map<TopicPartition, OffsetSpec> latest =
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
        ListOffsetsOptions options = new ListOffsetsOptions(IsolationLevel.READ_COMMITTED);
        Map<TopicPartition, Long> ends = new HashMap<>();
        Broker.await(kafka.admin()
                        .listOffsets(latest, options.timeoutMs(Broker.TIMEOUT_MILLIS))
                        .all())
                .forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    /** A partition without a committed offset is absent, or maps to null. */
    Map<TopicPartition, OffsetAndMetadata> committed(String group, Collection<TopicPartition> partitions) {
        return Broker.await(kafka.admin()
                .listConsumerGroupOffsets(Map.of(group, new ListConsumerGroupOffsetsSpec().topicPartitions(partitions)))
                .partitionsToOffsetAndMetadata());
    }

    public Map<TopicPartition, Long> endsByPartition(Topic<?> topic) {
        return ends(partitions(topic));
    }

    public boolean hasCommitted(String group, Map<TopicPartition, Long> ends) {
        Map<TopicPartition, OffsetAndMetadata> done = committed(group, List.copyOf(ends.keySet()));
        return ends.entrySet().stream().allMatch(end -> {
            OffsetAndMetadata committed = done.get(end.getKey());
            return end.getValue() <= (committed == null ? 0 : committed.offset());
        });
    }

    /** Waits until the subscription service has committed all that is on these topics now. False if time ran out. */
    boolean awaitProcessed(List<Topic<?>> topics, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        Map<TopicPartition, Long> due = ends(
                topics.stream().flatMap(topic -> partitions(topic).stream()).toList());
        for (long pause = FIRST_PAUSE.toNanos(); ; pause = Math.min(pause * 3 / 2, LONGEST_PAUSE.toNanos())) {
            boolean done = hasCommitted(SubscriptionTopics.STREAMS_GROUP, due);
            if (done || System.nanoTime() - deadline >= 0) {
                return done;
            }
            LockSupport.parkNanos(pause);
        }
    }

    private List<TopicPartition> partitions(Topic<?> topic) {
        return IntStream.range(0, kafka.partitions(topic))
                .mapToObj(partition -> new TopicPartition(topic.name(), partition))
                .toList();
    }
}

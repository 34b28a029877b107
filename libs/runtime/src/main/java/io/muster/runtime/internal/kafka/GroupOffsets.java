package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.mutiny.core.Vertx;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * How far one member of a group has got. It commits what was acknowledged, but never past the first part of a value
 * that is not whole yet. Call the methods that take a consumer on that consumer's thread.
 */
final class GroupOffsets {
    static final long COMMIT_EVERY_MILLIS = 500;

    private static final Logger LOG = Logger.getLogger(GroupOffsets.class);
    private static final long LAG_EVERY_MILLIS = 2_000;

    private final Map<TopicPartition, Assignment> assignments = new ConcurrentHashMap<>();
    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    private volatile boolean joined;
    private volatile long lag;

    /** One partition, from when it is assigned until it is revoked. */
    static final class Assignment {
        final Reassembly reassembly = new Reassembly();
        final int generation;
        private volatile boolean revoked;
        private volatile long firstUnhandled = -1;
        private volatile long resumeOffset = -1;

        Assignment(int generation) {
            this.generation = generation;
        }

        boolean isRevoked() {
            return revoked;
        }

        void received(long offset) {
            if (firstUnhandled < 0) {
                firstUnhandled = offset;
            }
        }

        /** An acknowledgement stands for every record that the reassembly has seen. */
        void acknowledge(long offset) {
            firstUnhandled = offset + 1;
            resumeOffset = reassembly.resumeOffset();
        }
    }

    GroupOffsets(String group, Admin admin, Vertx vertx, MeterRegistry metrics) {
        Gauge.builder("muster.consumer.lag", () -> lag).tag("consumer", group).register(metrics);
        vertx.setPeriodic(LAG_EVERY_MILLIS, timer -> measureLag(admin));
    }

    @Nullable
    Assignment of(TopicPartition partition) {
        return assignments.get(partition);
    }

    boolean hasJoined() {
        return joined;
    }

    void assigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        int generation = consumer.groupMetadata().generationId();
        partitions.forEach(partition -> assignments.put(partition, new Assignment(generation)));
        joined = true;
    }

    /** Kafka revokes every partition when the consumer closes, so this makes the last commit too. */
    void revoked(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        Map<TopicPartition, OffsetAndMetadata> offsets = offsets();
        for (TopicPartition partition : partitions) {
            Assignment assignment = assignments.remove(partition);
            if (assignment != null) {
                assignment.revoked = true;
            }
        }
        try {
            consumer.commitSync(offsets, Duration.ofSeconds(1));
        } catch (KafkaException e) {
            LOG.infof("The next owner will repeat some records: partitions=%s cause=%s", partitions, e);
        }
    }

    void commitAsync(Consumer<?, ?> consumer) {
        Map<TopicPartition, OffsetAndMetadata> offsets = offsets();
        if (!offsets.equals(committed)) {
            committed = offsets;
            consumer.commitAsync(offsets, (unused, failure) -> {
                if (failure != null) {
                    committed = Map.of();
                }
            });
        }
    }

    private Map<TopicPartition, OffsetAndMetadata> offsets() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        assignments.forEach((partition, assignment) -> {
            if (assignment.resumeOffset >= 0) {
                offsets.put(partition, new OffsetAndMetadata(assignment.resumeOffset));
            }
        });
        return offsets;
    }

    /** Asks the broker, because a consumer that is behind stops fetching, and its own figure then stands still. */
    @SuppressWarnings("FutureReturnValueIgnored") // After a failure the last figure stands.
    private void measureLag(Admin admin) {
        Map<TopicPartition, Assignment> read = new HashMap<>(assignments);
        read.values().removeIf(assignment -> assignment.firstUnhandled < 0);
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        read.keySet().forEach(partition -> latest.put(partition, OffsetSpec.latest()));
        admin.listOffsets(latest)
                .all()
                .thenApply(ends -> lag = ends.entrySet().stream()
                        .mapToLong(end -> Math.max(
                                0,
                                end.getValue().offset()
                                        - Objects.requireNonNull(read.get(end.getKey())).firstUnhandled))
                        .sum());
    }
}

package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;
import io.smallrye.reactive.messaging.kafka.KafkaConnectorIncomingConfiguration;
import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.smallrye.reactive.messaging.kafka.commit.KafkaCommitHandler;
import io.vertx.mutiny.core.Vertx;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The commit strategy. It commits what was acknowledged, but never past the first part of a value that is not whole
 * yet. A channel that assigns its own partitions has no group, and commits nothing.
 */
final class WholeValueCommit implements KafkaCommitHandler {
    private static final Logger LOG = Logger.getLogger(WholeValueCommit.class);
    private static final long COMMIT_EVERY_MILLIS = 500;
    private static final long LAG_EVERY_MILLIS = 2_000;
    private static final long BATCH_TIMEOUT_SECONDS = 5;

    private final Vertx vertx;
    private final KafkaConsumer<?, ?> consumer;
    private final boolean inGroup;
    private final Map<TopicPartition, Assignment> assignments = new ConcurrentHashMap<>();
    private final Semaphore batchPermit = new Semaphore(1, true);
    private final long[] timers;
    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    private volatile boolean joined;
    private volatile long lag;

    /** One partition, from when it is assigned until it is revoked. */
    static final class Assignment {
        final Reassembly reassembly = new Reassembly();
        private final int generation;
        private volatile boolean revoked;
        private volatile long firstUnhandled = -1;
        private volatile long resumeOffset = -1;

        private Assignment(int generation) {
            this.generation = generation;
        }

        boolean isRevoked() {
            return revoked;
        }
    }

    WholeValueCommit(
            KafkaConnectorIncomingConfiguration config,
            Vertx vertx,
            KafkaConsumer<?, ?> consumer,
            Admin admin,
            MeterRegistry metrics) {
        this.vertx = vertx;
        this.consumer = consumer;
        inGroup = config.getAssignSeek().isEmpty();
        if (inGroup) {
            Gauge.builder("muster.consumer.lag", () -> lag)
                    .tag("consumer", config.getGroupId().orElseThrow())
                    .register(metrics);
            timers = new long[] {
                vertx.setPeriodic(
                        COMMIT_EVERY_MILLIS,
                        id -> consumer.runOnPollingThread(this::commitAsync)
                                .subscribe()
                                .with(done -> {}, failure -> LOG.debug("Will commit later", failure))),
                vertx.setPeriodic(LAG_EVERY_MILLIS, id -> measureLag(admin))
            };
        } else {
            timers = new long[0];
        }
    }

    /** The assignment that a record was polled under, or null if that has been revoked since. */
    @Nullable
    Assignment assignmentOf(IncomingKafkaRecord<?, ?> record) {
        TopicPartition partition = new TopicPartition(record.getTopic(), record.getPartition());
        Assignment assignment = inGroup
                ? assignments.get(partition)
                : assignments.computeIfAbsent(partition, unused -> new Assignment(-1));
        if (assignment == null || record.getConsumerGroupGenerationId() < assignment.generation) {
            return null;
        }
        if (assignment.firstUnhandled < 0) {
            assignment.firstUnhandled = record.getOffset();
        }
        return assignment;
    }

    /** Makes a rebalance wait for this work, so that the next owner need not repeat it. Subscribing may block. */
    Uni<Void> betweenRebalances(Uni<Void> batch) {
        return Uni.createFrom().deferred(() -> {
            batchPermit.acquireUninterruptibly();
            return batch.eventually(() -> batchPermit.release());
        });
    }

    /** Runs the action once the batch that is under way has ended, or has had its time. */
    void afterBatch(Runnable action) {
        boolean ended = false;
        try {
            ended = batchPermit.tryAcquire(BATCH_TIMEOUT_SECONDS, TimeUnit.SECONDS);
            action.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            if (ended) {
                batchPermit.release();
            }
        }
    }

    boolean hasJoined() {
        return joined || !inGroup;
    }

    /** An acknowledgement stands for every record that the partition's reassembly has seen. */
    @Override
    public <K, V> Uni<Void> handle(IncomingKafkaRecord<K, V> record) {
        Assignment assignment = assignmentOf(record);
        if (assignment != null) {
            assignment.firstUnhandled = record.getOffset() + 1;
            assignment.resumeOffset = assignment.reassembly.resumeOffset();
        }
        return Uni.createFrom().voidItem();
    }

    @Override
    public void partitionsAssigned(Collection<TopicPartition> partitions) {
        int generation = consumer.unwrap().groupMetadata().generationId();
        partitions.forEach(partition -> assignments.put(partition, new Assignment(generation)));
        joined = true;
    }

    /** Kafka calls this when the consumer closes, too. */
    @Override
    public void partitionsRevoked(Collection<TopicPartition> partitions) {
        afterBatch(() -> {
            Map<TopicPartition, OffsetAndMetadata> offsets = offsets();
            for (TopicPartition partition : partitions) {
                Assignment assignment = assignments.remove(partition);
                if (assignment != null) {
                    assignment.revoked = true;
                }
            }
            try {
                consumer.unwrap().commitSync(offsets, Duration.ofSeconds(1));
            } catch (KafkaException e) {
                LOG.infof("The next owner will repeat some records: partitions=%s cause=%s", partitions, e);
            }
        });
    }

    @Override
    public void terminate(boolean graceful) {
        for (long timer : timers) {
            vertx.cancelTimer(timer);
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

    private void commitAsync(Consumer<?, ?> client) {
        Map<TopicPartition, OffsetAndMetadata> offsets = offsets();
        if (!offsets.equals(committed)) {
            committed = offsets;
            client.commitAsync(offsets, (unused, failure) -> {
                if (failure != null) {
                    committed = Map.of();
                }
            });
        }
    }

    /** Asks the broker, because SmallRye pauses a consumer that is behind, and its own figure then stands still. */
    @SuppressWarnings("FutureReturnValueIgnored") // After a failure the last figure stands.
    private void measureLag(Admin admin) {
        Map<TopicPartition, Assignment> read = new HashMap<>(assignments);
        read.values().removeIf(assignment -> assignment.firstUnhandled < 0);
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        read.keySet().forEach(partition -> latest.put(partition, OffsetSpec.latest()));
        admin.listOffsets(latest)
                .all()
                .thenApply(ends -> lag = read.entrySet().stream()
                        .mapToLong(each -> Math.max(
                                0,
                                Objects.requireNonNull(ends.get(each.getKey())).offset()
                                        - each.getValue().firstUnhandled))
                        .sum());
    }
}

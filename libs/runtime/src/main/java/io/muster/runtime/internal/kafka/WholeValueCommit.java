package io.muster.runtime.internal.kafka;

import io.muster.runtime.internal.kafka.GroupOffsets.Assignment;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;
import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.smallrye.reactive.messaging.kafka.commit.KafkaCommitHandler;
import io.vertx.mutiny.core.Vertx;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The commit strategy, which follows {@link GroupOffsets}. A channel outside any group has none, and commits nothing. */
final class WholeValueCommit implements KafkaCommitHandler {
    private static final Logger LOG = Logger.getLogger(WholeValueCommit.class);
    private static final long BATCH_TIMEOUT_SECONDS = 5;

    /** Held while a batch is under way. A rebalance waits for it, so that the next owner need not repeat the batch. */
    final Lock batchLock = new ReentrantLock(true);

    private final KafkaConsumer<?, ?> consumer;
    private final @Nullable GroupOffsets group;
    private final Map<TopicPartition, Assignment> withoutGroup = new ConcurrentHashMap<>();

    WholeValueCommit(KafkaConsumer<?, ?> consumer, @Nullable GroupOffsets group, Vertx vertx) {
        this.consumer = consumer;
        this.group = group;
        if (group != null) {
            vertx.setPeriodic(
                    GroupOffsets.COMMIT_EVERY_MILLIS,
                    timer -> consumer.runOnPollingThread(client -> {
                                group.commitAsync(client);
                            })
                            .subscribe()
                            .with(done -> {}, failure -> LOG.debug("Could not commit", failure)));
        }
    }

    /** The assignment that a record was polled under, or null if that has been revoked since. */
    @Nullable
    Assignment assignmentOf(IncomingKafkaRecord<?, ?> record) {
        TopicPartition partition = new TopicPartition(record.getTopic(), record.getPartition());
        if (group == null) {
            return withoutGroup.computeIfAbsent(partition, unused -> new Assignment(-1));
        }
        Assignment assignment = group.of(partition);
        return assignment == null || record.getConsumerGroupGenerationId() < assignment.generation ? null : assignment;
    }

    /** Runs the action once the batch that is under way has ended, or has had its time. */
    void afterBatch(Runnable action) {
        boolean locked = false;
        try {
            locked = batchLock.tryLock(BATCH_TIMEOUT_SECONDS, TimeUnit.SECONDS);
            action.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            if (locked) {
                batchLock.unlock();
            }
        }
    }

    boolean hasJoined() {
        return group == null || group.hasJoined();
    }

    @Override
    public <K, V> Uni<Void> handle(IncomingKafkaRecord<K, V> record) {
        Assignment assignment = assignmentOf(record);
        if (assignment != null) {
            assignment.acknowledge(record.getOffset());
        }
        return Uni.createFrom().voidItem();
    }

    @Override
    public void partitionsAssigned(Collection<TopicPartition> partitions) {
        Objects.requireNonNull(group).assigned(consumer.unwrap(), partitions);
    }

    @Override
    public void partitionsRevoked(Collection<TopicPartition> partitions) {
        afterBatch(() -> Objects.requireNonNull(group).revoked(consumer.unwrap(), partitions));
    }
}

package io.muster.runtime.internal.kafka;

import io.muster.runtime.internal.kafka.GroupOffsets.Assignment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Processes each poll on the thread that polled it. Without a group it reads one partition, and commits nothing. */
final class PlainBatchLoop extends PollLoop implements ConsumerRebalanceListener {
    private final BatchProcessor<?> processor;
    private final DeadLetters deadLetters;
    private final Runnable onRevoked;
    private final @Nullable GroupOffsets group;
    private final Assignment withoutGroup = new Assignment(-1);
    private long lastCommit = System.nanoTime();

    private record PlainRecord(PlainBatchLoop loop, ConsumerRecord<String, byte[]> record, Assignment assignment)
            implements PolledRecord {
        @Override
        public void acknowledge() {
            assignment.acknowledge(record.offset());
        }

        @Override
        public void reject(Throwable cause) {
            loop.deadLetters.add(loop.name(), record, cause);
        }
    }

    PlainBatchLoop(
            String name,
            Consumer<String, byte[]> consumer,
            @Nullable GroupOffsets group,
            BatchProcessor<?> processor,
            DeadLetters deadLetters,
            Runnable onRevoked) {
        super(name, consumer);
        this.group = group;
        this.processor = processor;
        this.deadLetters = deadLetters;
        this.onRevoked = onRevoked;
    }

    @Override
    void process(ConsumerRecords<String, byte[]> records) {
        List<PolledRecord> polled = new ArrayList<>(records.count());
        for (TopicPartition partition : records.partitions()) {
            Assignment assignment = group == null ? withoutGroup : Objects.requireNonNull(group.of(partition));
            for (ConsumerRecord<String, byte[]> record : records.records(partition)) {
                assignment.received(record.offset());
                polled.add(new PlainRecord(this, record, assignment));
            }
        }
        Iterator<PolledRecord> rest = polled.iterator();
        while (rest.hasNext()) {
            processor.processNext(rest);
        }
        if (group != null
                && TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - lastCommit) > GroupOffsets.COMMIT_EVERY_MILLIS) {
            lastCommit = System.nanoTime();
            group.commitAsync(consumer);
        }
    }

    @Override
    boolean isReady() {
        return super.isReady() && (group == null || group.hasJoined()) && !processor.isFailing();
    }

    @Override
    void requestStop() {
        super.requestStop();
        processor.stopRetrying();
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        Objects.requireNonNull(group).assigned(consumer, partitions);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        Objects.requireNonNull(group).revoked(consumer, partitions);
        onRevoked.run();
    }
}

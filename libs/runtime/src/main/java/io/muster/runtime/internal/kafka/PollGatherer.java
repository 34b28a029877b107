package io.muster.runtime.internal.kafka;

import io.muster.runtime.internal.kafka.GroupOffsets.Assignment;
import io.smallrye.mutiny.subscription.MultiSubscriber;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;
import io.smallrye.reactive.messaging.kafka.KafkaRecord;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordMetadata;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jspecify.annotations.Nullable;

/**
 * Merges the polls that arrive while the handler is busy, so that batches grow with the load. A channel whose handler
 * has a high cost for each batch sets {@code gather.max-wait-ms}, and records then gather for longer still.
 */
final class PollGatherer implements MultiSubscriber<Message<?>> {
    /** Records wait for this many times as long as the last batch took, so an idle consumer answers at once. */
    private static final int WAIT_FACTOR = 4;

    private final int maxRecords;
    private final long maxWaitNanos;
    private final WholeValueCommit commits;
    private volatile Flow.@Nullable Subscription polls;
    private @Nullable Throwable failure;
    private List<PolledRecord> gathered = new ArrayList<>();
    private long bytes;
    private long lastTaken = System.nanoTime();
    private boolean stopped;

    /** An acknowledgement goes to the commit strategy, and a rejection to the failure strategy. */
    private record ChannelRecord(
            IncomingKafkaRecord<String, byte[]> message, ConsumerRecord<String, byte[]> record, Assignment assignment)
            implements PolledRecord {
        @Override
        public void acknowledge() {
            IncomingChannel.join(message.ack().toCompletableFuture());
        }

        @Override
        public void reject(Throwable cause) {
            IncomingChannel.join(message.nack(cause).toCompletableFuture());
        }
    }

    PollGatherer(Config channel, WholeValueCommit commits) {
        maxRecords = channel.getValue("gather.max-records", Integer.class);
        maxWaitNanos = TimeUnit.MILLISECONDS.toNanos(channel.getValue("gather.max-wait-ms", Long.class));
        this.commits = commits;
    }

    /** Blocks until records are due, or until {@link #stop}. Call it as soon as the last ones are handled. */
    synchronized List<PolledRecord> take() throws InterruptedException {
        long now = System.nanoTime();
        long due = now + Math.min(maxWaitNanos, WAIT_FACTOR * (now - lastTaken));
        while (!stopped && !isFull() && (gathered.isEmpty() || due - now > 0)) {
            if (failure != null) {
                throw new IllegalStateException("The consumer has ended", failure);
            }
            TimeUnit.NANOSECONDS.timedWait(this, gathered.isEmpty() ? Long.MAX_VALUE : due - now);
            now = System.nanoTime();
        }
        boolean heldBack = isFull();
        List<PolledRecord> records = gathered;
        gathered = new ArrayList<>();
        bytes = 0;
        lastTaken = now;
        if (heldBack) {
            requestPoll();
        }
        return records;
    }

    synchronized void stop() {
        stopped = true;
        notifyAll();
    }

    void closeConsumer() {
        Flow.Subscription subscription = polls;
        if (subscription != null) {
            subscription.cancel();
        }
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
        polls = subscription;
        requestPoll();
    }

    @Override
    @SuppressWarnings("unchecked") // The connector's settings make every channel one of batches of bytes.
    public synchronized void onItem(Message<?> poll) {
        KafkaRecordBatch<String, byte[]> messages = poll.unwrap(KafkaRecordBatch.class);
        for (KafkaRecord<String, byte[]> each : messages) {
            IncomingKafkaRecord<String, byte[]> message = (IncomingKafkaRecord<String, byte[]>) each;
            ConsumerRecord<String, byte[]> record = message.getMetadata(IncomingKafkaRecordMetadata.class)
                    .orElseThrow()
                    .getRecord();
            Assignment assignment = commits.assignmentOf(message);
            if (assignment != null) {
                assignment.received(record.offset());
                gathered.add(new ChannelRecord(message, record, assignment));
                bytes += Math.max(0, record.serializedValueSize());
            }
        }
        if (!isFull()) {
            requestPoll();
        }
        notifyAll();
    }

    @Override
    public synchronized void onFailure(Throwable cause) {
        failure = cause;
        notifyAll();
    }

    @Override
    public void onCompletion() {
        onFailure(new IllegalStateException("The stream of polls is complete"));
    }

    private void requestPoll() {
        Objects.requireNonNull(polls).request(1);
    }

    private boolean isFull() {
        return gathered.size() >= maxRecords || bytes >= BatchProcessor.MAX_BYTES;
    }
}

package io.muster.runtime.internal.kafka;

import io.muster.runtime.internal.kafka.WholeValueCommit.Assignment;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.mutiny.subscription.Cancellable;
import io.smallrye.mutiny.subscription.MultiSubscriber;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;
import io.smallrye.reactive.messaging.kafka.KafkaRecord;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jspecify.annotations.Nullable;

/**
 * Merges the polls that arrive while the handler is busy, so that batches grow with the load. A channel whose handler
 * has a high cost for each batch sets {@code gather.max-wait-ms}, and records then gather for longer still.
 */
final class PollGatherer implements MultiSubscriber<Message<?>> {
    static final int MAX_BYTES = 16 << 20;

    /** Records wait for this many times as long as the last batch took, so an idle consumer answers at once. */
    private static final int WAIT_FACTOR = 4;

    private final int maxRecords;
    private final long maxWaitNanos;
    private final WholeValueCommit commits;
    private final Function<List<PolledRecord>, Uni<Void>> process;
    private final Consumer<Throwable> onFailure;
    private Flow.@Nullable Subscription polls;
    private Cancellable processing = () -> {};
    private List<PolledRecord> gathered = new ArrayList<>();
    private long bytes;
    private long due = System.nanoTime();
    private boolean requested;
    private boolean busy;
    private boolean stopped;

    PollGatherer(
            Config channel,
            WholeValueCommit commits,
            Function<List<PolledRecord>, Uni<Void>> process,
            Consumer<Throwable> onFailure) {
        maxRecords = channel.getValue("gather.max-records", Integer.class);
        maxWaitNanos = TimeUnit.MILLISECONDS.toNanos(channel.getValue("gather.max-wait-ms", Long.class));
        this.commits = commits;
        this.process = process;
        this.onFailure = onFailure;
    }

    @Override
    public synchronized void onSubscribe(Flow.Subscription subscription) {
        polls = subscription;
        advance();
    }

    @Override
    @SuppressWarnings("unchecked") // The connector's settings make every channel one of batches of bytes.
    public synchronized void onItem(Message<?> poll) {
        for (KafkaRecord<String, byte[]> each :
                (KafkaRecordBatch<String, byte[]>) poll.unwrap(KafkaRecordBatch.class)) {
            IncomingKafkaRecord<String, byte[]> record = (IncomingKafkaRecord<String, byte[]>) each;
            Assignment assignment = commits.assignmentOf(record);
            if (assignment != null) {
                gathered.add(new PolledRecord(record, assignment));
                bytes += record.getPayload() == null ? 0 : record.getPayload().length;
            }
        }
        requested = false;
        advance();
    }

    @Override
    public void onFailure(Throwable failure) {
        onFailure.accept(failure);
    }

    @Override
    public void onCompletion() {
        onFailure.accept(new IllegalStateException("The consumer has ended"));
    }

    /** Processes nothing more. What was not acknowledged comes again after the next start. */
    synchronized void stop() {
        stopped = true;
        processing.cancel();
    }

    /** Also closes the consumer, which hands its partitions to the other replicas. */
    void close() {
        stop();
        Flow.Subscription subscription = polls;
        if (subscription != null) {
            subscription.cancel();
        }
    }

    private synchronized void advance() {
        if (stopped || polls == null) {
            return;
        }
        if (!busy && !gathered.isEmpty() && (isFull() || System.nanoTime() - due >= 0)) {
            List<PolledRecord> records = gathered;
            gathered = new ArrayList<>();
            bytes = 0;
            busy = true;
            long began = System.nanoTime();
            processing = process.apply(records).subscribe().with(done -> processed(began), onFailure);
        }
        if (!requested && !isFull()) {
            requested = true;
            polls.request(1);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A wake-up that comes for nothing does no harm.
    private synchronized void processed(long began) {
        long now = System.nanoTime();
        long wait = Math.min(maxWaitNanos, WAIT_FACTOR * (now - began));
        due = now + wait;
        busy = false;
        if (wait > 0) {
            Infrastructure.getDefaultWorkerPool().schedule(this::advance, wait, TimeUnit.NANOSECONDS);
        }
        advance();
    }

    private boolean isFull() {
        return gathered.size() >= maxRecords || bytes >= MAX_BYTES;
    }
}

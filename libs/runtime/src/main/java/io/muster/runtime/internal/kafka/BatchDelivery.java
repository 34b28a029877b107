package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.muster.runtime.internal.kafka.WholeValueCommit.Assignment;
import io.muster.schemas.Topic;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.operators.multi.processors.UnicastProcessor;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;
import io.smallrye.reactive.messaging.kafka.KafkaConnectorIncomingConfiguration;
import io.smallrye.reactive.messaging.providers.locals.LocalContextMetadata;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.Metadata;
import org.jboss.logging.Logger;

/**
 * Turns one channel's polls into batches of values for its {@code @Incoming} method, one batch at a time. SmallRye's
 * failure strategy sees single records and cannot deliver again, so retries and halving happen here.
 */
final class BatchDelivery<T extends SpecificRecord> {
    private static final Logger LOG = Logger.getLogger(BatchDelivery.class);

    private final String consumer;
    private final Topic<T> topic;
    private final WholeValueCommit commits;
    private final PollGatherer gatherer;
    private final Timer batchTimer;
    private final Tracing tracing;
    private final Executor decoder;
    private final UnicastProcessor<Message<List<T>>> batches = UnicastProcessor.create();
    private Multi<? extends Message<?>> polls = Multi.createFrom().nothing();
    private volatile boolean failing;

    private record Value<T>(PolledRecord last, T decoded) {}

    BatchDelivery(
            KafkaConnectorIncomingConfiguration config,
            Topic<T> topic,
            WholeValueCommit commits,
            MeterRegistry metrics,
            Tracing tracing) {
        consumer = config.getGroupId().orElseThrow();
        this.topic = topic;
        this.commits = commits;
        this.tracing = tracing;
        batchTimer = metrics.timer("muster.consumer.batches", "consumer", consumer);
        decoder = Executors.newSingleThreadExecutor(task -> {
            Thread thread = new Thread(task, consumer);
            thread.setDaemon(true);
            return thread;
        });
        gatherer = new PollGatherer(config.config(), commits, records -> process(records.iterator()), this::fail);
    }

    Multi<Message<List<T>>> batches(Multi<? extends Message<?>> source) {
        polls = source;
        return batches.onCancellation().invoke(gatherer::close);
    }

    void start() {
        polls.subscribe().withSubscriber(gatherer);
    }

    /** Lets the batch that is under way end, unless it only waits for an outage to pass. */
    void stop() {
        if (!failing) {
            commits.afterBatch(gatherer::stop);
        }
        gatherer.stop();
    }

    String consumer() {
        return consumer;
    }

    boolean isReady() {
        return commits.hasJoined() && !failing;
    }

    /** SmallRye's liveness check reports a stream that has failed. */
    private void fail(Throwable failure) {
        LOG.errorf(failure, "The channel has stopped: consumer=%s", consumer);
        failing = true;
        batches.onError(failure);
        decoder.execute(gatherer::close);
    }

    private Uni<Void> process(Iterator<PolledRecord> records) {
        return commits.betweenRebalances(Uni.createFrom().deferred(() -> nextBatch(records)))
                .runSubscriptionOn(decoder)
                .chain(() ->
                        records.hasNext() ? process(records) : Uni.createFrom().voidItem());
    }

    /** Parts inflate, so the records may stand for more large values than fit in memory at once. */
    private Uni<Void> nextBatch(Iterator<PolledRecord> records) {
        List<Value<T>> values = new ArrayList<>();
        List<Uni<Void>> steps = new ArrayList<>();
        Map<Assignment, PolledRecord> latest = new HashMap<>();
        long bytes = 0;
        while (records.hasNext() && bytes <= PollGatherer.MAX_BYTES) {
            PolledRecord record = records.next();
            if (record.assignment().isRevoked()) {
                continue;
            }
            latest.put(record.assignment(), record);
            try {
                Optional<byte[]> whole = join(record.message(), record.assignment().reassembly);
                if (whole.isPresent()) {
                    bytes += whole.get().length;
                    values.add(new Value<>(record, topic.codec().decode(whole.get())));
                }
            } catch (RuntimeException e) {
                steps.add(reject(record, e));
            }
        }
        steps.add(deliver(values));
        for (PolledRecord record : latest.values()) {
            steps.add(Uni.createFrom()
                    .completionStage(() -> record.assignment().isRevoked()
                            ? CompletableFuture.<Void>completedFuture(null)
                            : record.message().ack()));
        }
        return Multi.createFrom()
                .iterable(steps)
                .onItem()
                .transformToUniAndConcatenate(step -> step)
                .onItem()
                .ignoreAsUni();
    }

    private static Optional<byte[]> join(IncomingKafkaRecord<String, byte[]> record, Reassembly reassembly) {
        if (record.getKey() == null || record.getPayload() == null) {
            reassembly.skip(record.getOffset());
            throw new SerializationException("The record has no " + (record.getKey() == null ? "key" : "value"));
        }
        return reassembly.accept(record.getOffset(), record.getTimestamp().toEpochMilli(), record.getPayload());
    }

    /** Halves a batch that fails until the record to blame stands alone. */
    private Uni<Void> deliver(List<Value<T>> batch) {
        int half = batch.size() / 2;
        return retryingOutages(() -> attempt(batch))
                .onFailure(failure -> failure instanceof RuntimeException || failure instanceof StackOverflowError)
                .recoverWithUni(failure -> half == 0
                        ? reject(batch.get(0).last(), failure)
                        : deliver(batch.subList(0, half)).chain(() -> deliver(batch.subList(half, batch.size()))));
    }

    /** The failure strategy makes a dead letter of the record. */
    private Uni<Void> reject(PolledRecord record, Throwable cause) {
        return retryingOutages(
                () -> Uni.createFrom().completionStage(record.message().nack(cause)));
    }

    private Uni<Void> retryingOutages(Supplier<Uni<? extends Void>> work) {
        return Uni.createFrom()
                .deferred(work)
                .onItemOrFailure()
                .invoke((done, failure) -> {
                    failing = failure != null && isOutage(failure);
                    if (failure != null && failing) {
                        LOG.warnf("Will try again: consumer=%s cause=%s", consumer, failure.getMessage());
                    }
                })
                .onFailure(BatchDelivery::isOutage)
                .retry()
                .withBackOff(Duration.ofMillis(100), Duration.ofSeconds(5))
                .indefinitely();
    }

    private static boolean isOutage(Throwable failure) {
        return failure instanceof UnavailableException || failure instanceof RejectedExecutionException;
    }

    /** Calls the method once, without the values that another replica has taken over meanwhile. */
    private Uni<Void> attempt(List<Value<T>> batch) {
        List<T> values = new ArrayList<>(batch.size());
        List<IncomingKafkaRecord<String, byte[]>> records = new ArrayList<>(batch.size());
        for (Value<T> value : batch) {
            if (!value.last().assignment().isRevoked()) {
                values.add(value.decoded());
                records.add(value.last().message());
            }
        }
        if (values.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        LocalContextMetadata local = records.get(0).getContextMetadata().orElseThrow();
        CompletableFuture<Void> handled = new CompletableFuture<>();
        tracing.processing(consumer, records, local.context(), handled);
        Timer.Sample sample = Timer.start();
        batches.onNext(Message.of(values, Metadata.of(local))
                .withAck(() -> {
                    handled.complete(null);
                    return CompletableFuture.completedFuture(null);
                })
                .withNack(cause -> {
                    handled.completeExceptionally(cause);
                    return CompletableFuture.completedFuture(null);
                }));
        // Mutiny takes the cause out of the CompletionException in which a worker hands over an Error.
        return Uni.createFrom().completionStage(handled).eventually(() -> {
            sample.stop(batchTimer);
        });
    }
}

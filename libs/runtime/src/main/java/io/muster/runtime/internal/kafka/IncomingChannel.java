package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.schemas.Topic;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.operators.multi.processors.UnicastProcessor;
import io.smallrye.reactive.messaging.kafka.KafkaConnectorIncomingConfiguration;
import io.smallrye.reactive.messaging.providers.locals.LocalContextMetadata;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import org.apache.avro.specific.SpecificRecord;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.Metadata;
import org.jboss.logging.Logger;

/**
 * Stands between a channel's polls and its {@code @Incoming} method. SmallRye's failure strategy sees single records and
 * cannot deliver again, so a {@link BatchProcessor} retries and halves here, on a thread of the channel's own.
 */
final class IncomingChannel<T extends SpecificRecord> {
    private static final Logger LOG = Logger.getLogger(IncomingChannel.class);

    private final String name;
    private final Vertx vertx;
    private final Tracing tracing;
    private final WholeValueCommit commits;
    private final PollGatherer gatherer;
    private final BatchProcessor<T> processor;
    private final UnicastProcessor<Message<List<T>>> batches = UnicastProcessor.create();
    private Multi<? extends Message<?>> polls = Multi.createFrom().nothing();
    private volatile boolean stopped;

    IncomingChannel(
            KafkaConnectorIncomingConfiguration config,
            Topic<T> topic,
            WholeValueCommit commits,
            Vertx vertx,
            MeterRegistry metrics,
            Tracing tracing) {
        name = config.getGroupId().orElseThrow();
        this.commits = commits;
        this.vertx = vertx;
        this.tracing = tracing;
        gatherer = new PollGatherer(config.config(), commits);
        processor = new BatchProcessor<>(name, topic, this::callMethod, metrics, tracing);
    }

    Multi<Message<List<T>>> batches(Multi<? extends Message<?>> source) {
        polls = source;
        return batches;
    }

    void start() {
        polls.subscribe().withSubscriber(gatherer);
        Thread thread = new Thread(this::run, name);
        thread.setDaemon(true);
        thread.start();
    }

    /** Lets the batch that is under way end. What was not acknowledged comes again after the next start. */
    void stop() {
        stopped = true;
        processor.stopRetrying();
        commits.afterBatch(gatherer::stop);
    }

    String name() {
        return name;
    }

    boolean isReady() {
        return commits.hasJoined() && !processor.isFailing() && !stopped;
    }

    private void run() {
        try {
            while (!stopped) {
                Iterator<PolledRecord> records = gatherer.take().iterator();
                while (records.hasNext() && !stopped) {
                    commits.batchLock.lock();
                    try {
                        processor.processNext(records);
                    } finally {
                        commits.batchLock.unlock();
                    }
                }
            }
        } catch (InterruptedException | RuntimeException | Error e) {
            if (!stopped) {
                LOG.errorf(e, "The channel has stopped: consumer=%s", name);
                stopped = true;
                // SmallRye's liveness check reports the failed stream, and other replicas take the partitions.
                batches.onError(e);
                gatherer.closeConsumer();
            }
        }
    }

    /** Blocks until the method has returned, and throws what it threw. */
    private void callMethod(List<T> values) {
        Context context = VertxContext.createNewDuplicatedContext(vertx.getOrCreateContext());
        tracing.handOver(context);
        CompletableFuture<Void> handled = new CompletableFuture<>();
        batches.onNext(Message.of(values, Metadata.of(new LocalContextMetadata(context)))
                .withAck(() -> {
                    handled.complete(null);
                    return handled;
                })
                .withNack(cause -> {
                    handled.completeExceptionally(cause);
                    return CompletableFuture.completedFuture(null);
                }));
        join(handled);
    }

    static void join(CompletableFuture<Void> result) {
        try {
            result.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof RejectedExecutionException) {
                throw new UnavailableException("No thread is free", e);
            }
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}

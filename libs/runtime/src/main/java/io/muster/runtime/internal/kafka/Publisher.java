package io.muster.runtime.internal.kafka;

import io.muster.schemas.Parts;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.TopicLayout;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jspecify.annotations.Nullable;

/**
 * Publishes durably through the outgoing channel, in the order of one thread's calls. A future completes on the
 * producer's own thread, so what follows it must not block. A call blocks while it compresses a value over
 * {@link Parts#MAX_WHOLE} bytes. The channel's buffer has no limit, so a caller must bound what it has under way.
 */
@Singleton
public final class Publisher {
    /** One channel for all topics, so that their records share requests to the broker. */
    static final String CHANNEL = "muster-out";

    private final Producer<String, byte[]> producer;
    private final @Nullable Emitter<ProducerRecord<String, byte[]>> emitter;
    private final Tracing tracing;

    /** A value that is encoded and not yet sent. */
    @FunctionalInterface
    public interface Prepared {
        CompletableFuture<Void> send();
    }

    @Inject
    Publisher(
            @Channel(CHANNEL) @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER)
                    Emitter<ProducerRecord<String, byte[]>> emitter,
            KafkaClientService channels,
            Tracing tracing) {
        this(channels.<String, byte[]>getProducer(CHANNEL).unwrap(), emitter, tracing);
        // Fetch metadata now, so that no send holds up the others while it waits for that.
        TopicLayout.all().forEach(layout -> producer.partitionsFor(layout.name()));
    }

    private Publisher(
            Producer<String, byte[]> producer,
            @Nullable Emitter<ProducerRecord<String, byte[]>> emitter,
            Tracing tracing) {
        this.producer = producer;
        this.emitter = emitter;
        this.tracing = tracing;
    }

    /**
     * A publisher that hands records straight to the channel's producer, for the paths of {@link PlainConsumers}. Its
     * calls also block for up to 10 s while the producer's buffer is full.
     */
    public Publisher plain() {
        return new Publisher(producer, null, tracing);
    }

    public <T extends SpecificRecord> CompletableFuture<Void> send(Topic<T> topic, String key, T value) {
        return prepare(topic, null, key, value).send();
    }

    public <T extends SpecificRecord> CompletableFuture<Void> sendTo(
            Topic<T> topic, int partition, String key, T value) {
        return prepare(topic, partition, key, value).send();
    }

    /** Encodes a value to send later. Values that are then sent in one burst share their requests to the broker. */
    public <T extends SpecificRecord> Prepared prepare(
            Topic<T> topic, @Nullable Integer partition, String key, T value) {
        List<byte[]> parts = Parts.split(topic.codec().encode(value));
        return () -> sendParts(topic.name(), partition, key, parts);
    }

    /** Sends one record that was encoded earlier, as an outbox keeps it. A null value deletes the key. */
    public CompletableFuture<Void> sendEncoded(String topic, String key, byte @Nullable [] value) {
        return sendRecord(new ProducerRecord<>(topic, key, value));
    }

    /** Blocks until all are acknowledged. A failure that is not a record's own fault is an {@link UnavailableException}. */
    public static void await(Collection<CompletableFuture<Void>> sends) {
        try {
            sends.forEach(CompletableFuture::join);
        } catch (CompletionException e) {
            if (e.getCause() instanceof RecordTooLargeException tooLarge) {
                throw tooLarge;
            }
            throw new UnavailableException("Kafka did not take a record: " + e.getMessage(), e);
        }
    }

    public static void await(CompletableFuture<Void> send) {
        await(List.of(send));
    }

    private CompletableFuture<Void> sendParts(
            String topic, @Nullable Integer partition, String key, List<byte[]> parts) {
        CompletableFuture<?>[] sends = new CompletableFuture<?>[parts.size()];
        for (int i = 0; i < sends.length; i++) {
            CompletableFuture<Void> send = sendRecord(new ProducerRecord<>(topic, partition, key, parts.get(i)));
            if (sends.length == 1 || send.isCompletedExceptionally()) {
                return send;
            }
            sends[i] = send;
        }
        return CompletableFuture.allOf(sends);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callbacks report the outcome.
    private CompletableFuture<Void> sendRecord(ProducerRecord<String, byte[]> record) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        tracing.sending(record, done);
        try {
            if (emitter == null) {
                producer.send(record, (metadata, failure) -> complete(done, failure));
            } else {
                emitter.send(record).whenComplete((sent, failure) -> complete(done, failure));
            }
        } catch (KafkaException | IllegalStateException e) {
            done.completeExceptionally(e);
        }
        return done;
    }

    private static void complete(CompletableFuture<Void> done, @Nullable Throwable failure) {
        if (failure == null) {
            done.complete(null);
        } else {
            done.completeExceptionally(failure);
        }
    }
}

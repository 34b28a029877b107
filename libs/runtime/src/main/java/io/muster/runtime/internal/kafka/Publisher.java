package io.muster.runtime.internal.kafka;

import io.muster.schemas.Parts;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.TopicLayout;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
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

    private final Emitter<ProducerRecord<String, byte[]>> emitter;
    private final Tracing tracing;

    /** A value that is encoded and not yet sent. */
    @FunctionalInterface
    public interface Prepared {
        CompletableFuture<Void> send();
    }

    Publisher(
            @Channel(CHANNEL) @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER)
                    Emitter<ProducerRecord<String, byte[]>> emitter,
            KafkaClientService channels,
            Tracing tracing) {
        this.emitter = emitter;
        this.tracing = tracing;
        // Fetch metadata now, so that no send holds up the others while it waits for that.
        Producer<?, ?> producer = channels.getProducer(CHANNEL).unwrap();
        TopicLayout.all().forEach(layout -> producer.partitionsFor(layout.name()));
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
        List<CompletableFuture<Void>> sends = parts.stream()
                .map(part -> sendRecord(new ProducerRecord<>(topic, partition, key, part)))
                .toList();
        return sends.size() == 1 ? sends.get(0) : CompletableFuture.allOf(sends.toArray(CompletableFuture<?>[]::new));
    }

    private CompletableFuture<Void> sendRecord(ProducerRecord<String, byte[]> record) {
        return tracing.sending(record, () -> {
            try {
                return emitter.send(record).toCompletableFuture();
            } catch (IllegalStateException stopped) {
                return CompletableFuture.failedFuture(stopped);
            }
        });
    }
}

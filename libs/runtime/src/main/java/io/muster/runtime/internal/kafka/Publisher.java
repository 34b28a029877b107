package io.muster.runtime.internal.kafka;

import io.muster.schemas.Parts;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.TopicLayout;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/**
 * Publishes durably, and in the order of the calls for one topic and key. A future completes on the producer's own
 * thread, so what follows it must not block or publish. A call blocks while it compresses a value over
 * {@link Parts#MAX_WHOLE} bytes, and for up to 10 s while the producer's buffer is full.
 */
@Singleton
public final class Publisher {
    private final Producer<String, byte[]> producer;
    private final Tracing tracing;

    /** A value that is encoded and not yet sent. */
    @FunctionalInterface
    public interface Prepared {
        CompletableFuture<Void> send();
    }

    Publisher(KafkaClients clients, Tracing tracing) {
        this.tracing = tracing;
        producer = clients.producer();
        // Fetch metadata now, so that the first send from an event loop does not wait for it.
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

    /** Sets a key of a compacted topic. The value must fit one record, since compaction would eat its parts. */
    public <T extends SpecificRecord> CompletableFuture<Void> put(Topic<T> topic, String key, T value) {
        return sendRecord(new ProducerRecord<>(topic.name(), key, topic.codec().encode(value)));
    }

    /** Removes a key from a compacted topic. */
    public CompletableFuture<Void> delete(Topic<?> topic, String key) {
        return sendRecord(new ProducerRecord<>(topic.name(), key, null));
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

    @PreDestroy
    public void close() {
        producer.close(Duration.ofSeconds(5));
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

    @SuppressWarnings("FutureReturnValueIgnored") // The callback reports the outcome.
    private CompletableFuture<Void> sendRecord(ProducerRecord<String, byte[]> record) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        tracing.sending(record, done);
        try {
            producer.send(record, (metadata, failure) -> {
                if (failure == null) {
                    done.complete(null);
                } else {
                    done.completeExceptionally(failure);
                }
            });
        } catch (KafkaException | IllegalStateException e) {
            done.completeExceptionally(e);
        }
        return done;
    }
}

package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.schemas.DeadLetter;
import io.muster.schemas.Topics;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;
import io.smallrye.reactive.messaging.kafka.KafkaConnectorIncomingConfiguration;
import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordMetadata;
import io.smallrye.reactive.messaging.kafka.fault.KafkaFailureHandler;
import io.vertx.mutiny.core.Vertx;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eclipse.microprofile.reactive.messaging.Metadata;
import org.jboss.logging.Logger;

/** The failure strategy. It publishes a record that cannot be processed with the cause, so that its partition goes on. */
@Singleton
@Default
@Identifier("dead-letters")
final class DeadLetters implements KafkaFailureHandler.Factory {
    private static final Logger LOG = Logger.getLogger(DeadLetters.class);
    private static final int KEPT_BYTES = 512 * 1024;
    private static final int KEPT_CHARS = 2_000;

    // SmallRye makes its strategies before the publisher's emitter.
    private final Provider<Publisher> publisher;
    private final MeterRegistry metrics;

    DeadLetters(Provider<Publisher> publisher, MeterRegistry metrics) {
        this.publisher = publisher;
        this.metrics = metrics;
    }

    @Override
    public KafkaFailureHandler create(
            KafkaConnectorIncomingConfiguration config,
            Vertx vertx,
            KafkaConsumer<?, ?> client,
            BiConsumer<Throwable, Boolean> reportFailure) {
        String consumer = config.getGroupId().orElseThrow();
        return new KafkaFailureHandler() {
            @Override
            @SuppressWarnings("unchecked") // Every channel reads bytes.
            public <K, V> Uni<Void> handle(IncomingKafkaRecord<K, V> message, Throwable cause, Metadata metadata) {
                ConsumerRecord<String, byte[]> record = message.getMetadata(IncomingKafkaRecordMetadata.class)
                        .orElseThrow()
                        .getRecord();
                // The channel's own thread calls this, and may block.
                return Uni.createFrom().voidItem().invoke(() -> add(consumer, record, cause));
            }
        };
    }

    /** Blocks until the letter is safe, since the record's offset is committed next. */
    void add(String consumer, ConsumerRecord<String, byte[]> record, Throwable failure) {
        byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
        String cause = shorten(failure.toString());
        DeadLetter letter = DeadLetter.newBuilder()
                .setConsumer(consumer)
                .setTopic(record.topic())
                .setPartition(record.partition())
                .setOffset(record.offset())
                .setTime(Instant.now())
                .setCause(cause)
                .setValue(ByteBuffer.wrap(value, 0, Math.min(value.length, KEPT_BYTES)))
                .build();
        String key = shorten(Objects.requireNonNullElse(record.key(), ""));
        Publisher.await(publisher.get().send(Topics.DEAD_LETTERS, key, letter));
        metrics.counter("muster.dead.letters", "consumer", consumer).increment();
        // A cause may quote an endpoint, whose text must not forge log lines.
        LOG.warnf(
                "Dead letter: consumer=%s topic=%s partition=%d offset=%d cause=%s",
                consumer, record.topic(), record.partition(), record.offset(), cause.replaceAll("\\p{Cc}", " "));
        LOG.debug("Dead letter's stack trace", failure);
    }

    private static String shorten(String text) {
        return text.length() <= KEPT_CHARS ? text : text.substring(0, KEPT_CHARS);
    }
}

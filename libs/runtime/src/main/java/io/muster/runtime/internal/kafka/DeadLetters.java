package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.schemas.DeadLetter;
import io.muster.schemas.Topics;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jboss.logging.Logger;

/** Sets aside what one consumer cannot process, so that its partition goes on. */
final class DeadLetters {
    private static final Logger LOG = Logger.getLogger(DeadLetters.class);
    private static final int KEPT_BYTES = 512 * 1024;
    private static final int KEPT_CHARS = 2_000;

    private final String consumer;
    private final Publisher publisher;
    private final MeterRegistry metrics;

    DeadLetters(String consumer, Publisher publisher, MeterRegistry metrics) {
        this.consumer = consumer;
        this.publisher = publisher;
        this.metrics = metrics;
    }

    /** Blocks until the letter is safe, since the record's offset is committed next. */
    void add(ConsumerRecord<String, byte[]> record, Throwable failure) {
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
        Publisher.await(publisher.send(Topics.DEAD_LETTERS, key, letter));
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

package io.muster.subscription.stream;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.muster.schemas.DeadLetter;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.SubscriptionTopics;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jboss.logging.Logger;

/** Makes the dead letter for a record, to be written in the transaction that passes over it. */
final class DeadLetters {
    private static final Logger LOG = Logger.getLogger(DeadLetters.class);
    private static final int KEPT_BYTES = 512 * 1024;
    private static final int KEPT_CHARS = 2_000;

    private final Counter letters;

    DeadLetters(MeterRegistry metrics) {
        letters = metrics.counter("muster.dead.letters", "consumer", SubscriptionTopics.STREAMS_GROUP);
    }

    Record<String, Outgoing> letter(
            Record<String, byte[]> record, RecordMetadata source, Exception failure, Instant now) {
        String cause = shorten(failure.toString());
        DeadLetter letter = new DeadLetter(
                SubscriptionTopics.STREAMS_GROUP,
                source.topic(),
                source.partition(),
                source.offset(),
                now,
                cause,
                ByteBuffer.wrap(record.value(), 0, Math.min(record.value().length, KEPT_BYTES)));
        letters.increment();
        LOG.warnf(
                "Dead letter: consumer=%s topic=%s partition=%d offset=%d cause=%s",
                letter.getConsumer(),
                source.topic(),
                source.partition(),
                source.offset(),
                cause.replaceAll("\\p{Cc}", " "));
        return new Record<>(
                shorten(Objects.requireNonNullElse(record.key(), "")),
                new Outgoing(
                        Topics.DEAD_LETTERS.name(), Topics.DEAD_LETTERS.codec().encode(letter)),
                now.toEpochMilli());
    }

    private static String shorten(String text) {
        return text.substring(0, Math.min(text.length(), KEPT_CHARS));
    }
}

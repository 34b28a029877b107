package io.muster.subscription.stream;

import io.muster.schemas.Codec;
import io.muster.schemas.Part;
import io.muster.schemas.Parts;
import io.muster.subscription.state.Transfers;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * What a source reads from one record. A source never fails on a bad record, since only a processor can write the dead
 * letter in the task's transaction.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
sealed interface Input<T extends SpecificRecord> {
    /** The record's value as it came. */
    byte[] bytes();

    /** The value that this record is or completes. Throws a {@link SerializationException} if it is unreadable. */
    Optional<T> read(Transfers transfers, Instant time);

    /** For a topic whose values always fit one record. */
    static <T extends SpecificRecord> Deserializer<Input<T>> deserializer(Codec<T> codec) {
        return neverFailing(bytes -> new Whole<>(bytes, codec.decode(bytes)));
    }

    /** For a topic whose large values travel in {@link Parts}. */
    static <T extends SpecificRecord> Deserializer<Input<T>> deserializerWithParts(Codec<T> codec) {
        return neverFailing(bytes -> Parts.asPart(bytes)
                .<Input<T>>map(part -> new Partial<>(bytes, part, codec))
                .orElseGet(() -> new Whole<>(bytes, codec.decode(bytes))));
    }

    private static <T extends SpecificRecord> Deserializer<Input<T>> neverFailing(Function<byte[], Input<T>> decoder) {
        return (topic, bytes) -> {
            try {
                return bytes == null ? null : decoder.apply(bytes);
            } catch (SerializationException e) {
                return new Unreadable<>(bytes, e);
            }
        };
    }

    record Whole<T extends SpecificRecord>(byte[] bytes, T value) implements Input<T> {
        @Override
        public Optional<T> read(Transfers transfers, Instant time) {
            return Optional.of(value);
        }
    }

    record Partial<T extends SpecificRecord>(byte[] bytes, Part part, Codec<T> codec) implements Input<T> {
        @Override
        public Optional<T> read(Transfers transfers, Instant time) {
            return transfers.add(part, time).map(codec::decode);
        }
    }

    record Unreadable<T extends SpecificRecord>(byte[] bytes, SerializationException cause) implements Input<T> {
        @Override
        public Optional<T> read(Transfers transfers, Instant time) {
            throw cause;
        }
    }
}

package io.muster.schemas;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * One of Muster's Avro types in the single-object encoding, which needs no schema registry. It reads what earlier and later
 * releases wrote. Safe to share between threads.
 */
public final class Codec<T extends SpecificRecord> implements Serde<T> {
    private final String name;
    private final SingleObject<T> encoding;

    private Codec(Class<T> type) {
        SpecificData model = SpecificData.getForClass(type);
        Schema schema = model.getSchema(type);
        name = schema.getName();
        encoding = new SingleObject<>(model, schema);
    }

    public static <T extends SpecificRecord> Codec<T> of(Class<T> type) {
        return new Codec<>(type);
    }

    public byte[] encode(T value) {
        try {
            return encoding.encode(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Decodes one value, or throws a {@link SerializationException} that names the cause. */
    public T decode(byte[] bytes) {
        try {
            return encoding.decode(bytes);
        } catch (EOFException e) {
            throw new SerializationException("Not a readable " + name + ": it ends too soon", e);
        } catch (IOException | RuntimeException e) {
            throw new SerializationException("Not a readable " + name + ": " + e.getMessage(), e);
        }
    }

    /** Whether the header of these bytes names this type. */
    boolean wrote(byte[] bytes) {
        return encoding.wrote(bytes);
    }

    @Override
    public Serializer<T> serializer() {
        return (topic, value) -> value == null ? null : encode(value);
    }

    @Override
    public Deserializer<T> deserializer() {
        return (topic, bytes) -> bytes == null ? null : decode(bytes);
    }
}

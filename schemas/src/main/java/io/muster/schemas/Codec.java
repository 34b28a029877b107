package io.muster.schemas;

import io.muster.schemas.internal.NewerSchemaException;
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
 * One of Muster's Avro types in the single-object encoding, which needs no schema registry. It reads what earlier
 * releases wrote, and for a public type what later ones write too. Safe to share between threads.
 */
public final class Codec<T extends SpecificRecord> implements Serde<T> {
    private final String name;
    private final Encoding<T> encoding;

    Codec(String name, Encoding<T> encoding) {
        this.name = name;
        this.encoding = encoding;
    }

    public static <T extends SpecificRecord> Codec<T> of(Class<T> type) {
        SpecificData model = SpecificData.getForClass(type);
        Schema schema = model.getSchema(type);
        return new Codec<>(
                schema.getName(),
                SchemaVersions.isInternal(schema)
                        ? new InternalEncoding<T>(model, schema, SchemaVersions.of(schema))
                        : new PublicEncoding<T>(model, schema));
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
        } catch (NewerSchemaException e) {
            throw e;
        } catch (EOFException e) {
            throw new SerializationException("Not a readable " + name + ": it ends too soon", e);
        } catch (ArrayIndexOutOfBoundsException e) {
            // Avro does not check these numbers before it uses them.
            throw new SerializationException("Not a readable " + name + ": an enum or a union has no such choice", e);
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

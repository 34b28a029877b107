package io.muster.schemas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Avro's single-object encoding, for a record that may grow.
 *
 * <p>The header names the writer's schema by its fingerprint, and without a registry no reader can know the
 * fingerprint of a later schema. So a released record only ever gains fields at its end, each marked {@code @since},
 * and the header keeps the fingerprint of the record without them. An old reader finds the schema it knows and stops
 * before the new fields. A new reader takes the defaults of the fields that old data lacks.
 */
final class SingleObject<T> {
    static final String SINCE = "since";

    private static final int HEADER_LENGTH = 10;

    private final GenericData model;
    private final Layout layout;
    private final List<Schema.Field> fields;
    private final int originalFields;
    private final byte[] header;

    SingleObject(GenericData model, Schema schema) {
        this.model = model;
        layout = new Layout(model, schema);
        fields = schema.getFields();
        originalFields = (int)
                fields.stream().takeWhile(field -> field.getProp(SINCE) == null).count();
        header = ByteBuffer.allocate(HEADER_LENGTH)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 0x01)
                .putLong(SchemaNormalization.parsingFingerprint64(prefix(schema, originalFields)))
                .array();
    }

    /** The record with only its first fields. */
    static Schema prefix(Schema record, int count) {
        if (count == record.getFields().size()) {
            return record;
        }
        List<Schema.Field> kept = record.getFields().subList(0, count).stream()
                .map(field -> new Schema.Field(field, field.schema()))
                .toList();
        return Schema.createRecord(record.getName(), null, record.getNamespace(), false, kept);
    }

    boolean wrote(byte[] bytes) {
        return bytes.length >= HEADER_LENGTH && Arrays.equals(bytes, 0, HEADER_LENGTH, header, 0, HEADER_LENGTH);
    }

    byte[] encode(T value) throws IOException {
        ValueWriter out = new ValueWriter();
        out.writeFixed(header);
        out.write(layout, value);
        return out.toArray();
    }

    @SuppressWarnings("unchecked") // The model makes records of the schema's type.
    T decode(byte[] bytes) throws IOException {
        if (!wrote(bytes)) {
            throw new IOException("it does not start with this type's single-object header");
        }
        ValueReader in = new ValueReader(bytes, HEADER_LENGTH);
        IndexedRecord record = in.readRecord(layout, originalFields);
        for (int i = originalFields; i < fields.size(); i++) {
            record.put(i, in.isEnd() ? defaultOf(fields.get(i)) : in.read(layout.parts[i]));
        }
        return (T) record;
    }

    private @Nullable Object defaultOf(Schema.Field field) {
        return model.deepCopy(field.schema(), model.getDefaultValue(field));
    }
}

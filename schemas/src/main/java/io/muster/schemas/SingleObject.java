package io.muster.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;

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
    private static final int[] NONE = {};
    private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(512);

    private final List<Schema.Field> fields;
    private final int originalFields;
    private final Map<String, int[]> listFields = new HashMap<>();
    private final byte[] header;
    private final DatumWriter<T> writer;

    /** By the number of added fields that the data has. */
    private final List<DatumReader<T>> readers;

    @SuppressWarnings("unchecked") // GenericData's factories return raw types.
    SingleObject(GenericData model, Schema schema) {
        fields = schema.getFields();
        originalFields = (int)
                fields.stream().takeWhile(field -> field.getProp(SINCE) == null).count();
        header = ByteBuffer.allocate(HEADER_LENGTH)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 0x01)
                .putLong(SchemaNormalization.parsingFingerprint64(prefix(schema, originalFields)))
                .array();
        noteLists(schema);
        writer = model.createDatumWriter(schema);
        readers = IntStream.rangeClosed(originalFields, fields.size())
                .mapToObj(count -> (DatumReader<T>) model.createDatumReader(prefix(schema, count), schema))
                .toList();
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
        ByteArrayOutputStream out = new ByteArrayOutputStream(512);
        out.writeBytes(header);
        BinaryEncoder encoder = ENCODERS.binaryEncoder(out, null);
        writer.write(value, encoder);
        encoder.flush();
        return out.toByteArray();
    }

    T decode(byte[] bytes) throws IOException {
        if (!wrote(bytes)) {
            throw new IOException("it does not start with this type's single-object header");
        }
        T value = readers.get(fieldsIn(bytes) - originalFields).read(null, body(bytes));
        usePlainLists(value);
        return value;
    }

    /** The equals of Avro's own list knows no logical type, and throws on an item with an optional timestamp. */
    private void usePlainLists(Object value) {
        if (value instanceof IndexedRecord record) {
            for (int position : listFields.getOrDefault(record.getSchema().getFullName(), NONE)) {
                Object part = record.get(position);
                if (part instanceof List<?> items) {
                    items.forEach(this::usePlainLists);
                    record.put(position, new ArrayList<>(items));
                } else if (part != null) {
                    usePlainLists(part);
                }
            }
        }
    }

    /** Whether a value of this schema can hold a list. Notes in which fields each record can. */
    private boolean noteLists(Schema schema) {
        return switch (schema.getType()) {
            case RECORD -> {
                int[] positions = schema.getFields().stream()
                        .filter(field -> noteLists(field.schema()))
                        .mapToInt(Schema.Field::pos)
                        .toArray();
                listFields.put(schema.getFullName(), positions);
                yield positions.length > 0;
            }
            case UNION -> schema.getTypes().stream().map(this::noteLists).reduce(false, Boolean::logicalOr);
            case ARRAY -> {
                noteLists(schema.getElementType());
                yield true;
            }
            default -> false;
        };
    }

    private int fieldsIn(byte[] bytes) throws IOException {
        if (originalFields == fields.size()) {
            return originalFields;
        }
        BoundedDecoder in = body(bytes);
        int count = 0;
        while (count < fields.size() && (count < originalFields || !in.isEnd())) {
            GenericDatumReader.skip(fields.get(count++).schema(), in);
        }
        return count;
    }

    private static BoundedDecoder body(byte[] bytes) {
        return new BoundedDecoder(bytes, HEADER_LENGTH);
    }
}

package io.muster.schemas;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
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
    private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(512);

    private final List<Schema.Field> fields;
    private final int originalFields;
    private final Set<String> withLists = new HashSet<>();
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
        if (value instanceof IndexedRecord record
                && withLists.contains(record.getSchema().getFullName())) {
            for (Schema.Field field : record.getSchema().getFields()) {
                Object part = record.get(field.pos());
                if (part instanceof List<?> items) {
                    items.forEach(this::usePlainLists);
                    record.put(field.pos(), new ArrayList<>(items));
                } else if (part != null) {
                    usePlainLists(part);
                }
            }
        }
    }

    /** Whether a value of this schema can hold a list. Notes the records that can. */
    private boolean noteLists(Schema schema) {
        List<Schema> parts = switch (schema.getType()) {
            case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
            case UNION -> schema.getTypes();
            case ARRAY -> List.of(schema.getElementType());
            default -> List.of();
        };
        boolean found = schema.getType() == Schema.Type.ARRAY;
        for (Schema part : parts) {
            found |= noteLists(part);
        }
        if (found) {
            withLists.add(schema.getFullName());
        }
        return found;
    }

    /** This also finds a length that points past the end, for which reading would first allocate the memory. */
    private int fieldsIn(byte[] bytes) throws IOException {
        BinaryDecoder in = body(bytes);
        int count = 0;
        while (count < fields.size() && (count < originalFields || !in.isEnd())) {
            walk(fields.get(count++).schema(), in, bytes.length);
        }
        return count;
    }

    /** Visits every item. Avro's own skipping trusts a block's size in bytes, behind which any count could hide. */
    private static void walk(Schema schema, BinaryDecoder in, int size) throws IOException {
        switch (schema.getType()) {
            case RECORD -> {
                for (Schema.Field field : schema.getFields()) {
                    walk(field.schema(), in, size);
                }
            }
            case UNION -> walk(schema.getTypes().get(in.readIndex()), in, size);
            case ARRAY -> {
                for (long items = in.readArrayStart(); items > 0; items = in.arrayNext()) {
                    for (long left = atMost(items, size); left > 0; left--) {
                        walk(schema.getElementType(), in, size);
                    }
                }
            }
            case MAP -> {
                for (long items = in.readMapStart(); items > 0; items = in.mapNext()) {
                    for (long left = atMost(items, size); left > 0; left--) {
                        in.skipFixed(atMost(in.readLong(), size));
                        walk(schema.getValueType(), in, size);
                    }
                }
            }
            case STRING, BYTES -> in.skipFixed(atMost(in.readLong(), size));
            default -> GenericDatumReader.skip(schema, in);
        }
    }

    private static int atMost(long length, int size) throws IOException {
        if (length < 0) {
            throw new IOException("a length is negative");
        }
        if (length > size) {
            throw new EOFException();
        }
        return (int) length;
    }

    private static BinaryDecoder body(byte[] bytes) {
        return DecoderFactory.get().binaryDecoder(bytes, HEADER_LENGTH, bytes.length - HEADER_LENGTH, null);
    }
}

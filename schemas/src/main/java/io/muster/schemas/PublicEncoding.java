package io.muster.schemas;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DatumReader;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/**
 * The encoding of the public records, which a consumer with an older jar must go on reading.
 *
 * <p>The header names the writer's schema by its fingerprint, and without a registry no reader can know the
 * fingerprint of a later schema. So a released record only ever gains fields at its end, each marked {@code @since},
 * and the header keeps the fingerprint of the record without them. An old reader finds the schema it knows and stops
 * before the new fields. A new reader takes the defaults of the fields that old data lacks.
 */
final class PublicEncoding<T> implements Encoding<T> {
    static final String SINCE = "since";

    private final SpecificData model;
    private final Schema schema;
    private final GenericData.InstanceSupplier records;
    private final RecordWriter<T> writer;
    private final List<Schema.Field> fields;
    private final List<DatumReader<Object>> readers;
    private final int originalFields;
    private final byte[] header;
    /** What Avro's own encoder writes, as in a generated class's {@code toByteBuffer}. */
    private final byte[] wholeHeader;

    PublicEncoding(SpecificData model, Schema schema) {
        this.model = model;
        this.schema = schema;
        records = model.getNewRecordSupplier(schema);
        fields = schema.getFields();
        readers = fields.stream()
                .map(field -> DatumReaders.<Object>exact(model, field.schema()))
                .toList();
        originalFields = (int)
                fields.stream().takeWhile(field -> field.getProp(SINCE) == null).count();
        header = Encoding.header(prefix(schema, originalFields));
        wholeHeader = Encoding.header(schema);
        writer = new RecordWriter<>(model, schema, header, new byte[0]);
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

    @Override
    public boolean wrote(byte[] bytes) {
        return Encoding.hasHeader(bytes, header) || Encoding.hasHeader(bytes, wholeHeader);
    }

    @Override
    public byte[] encode(T value) throws IOException {
        return writer.write(value);
    }

    @Override
    @SuppressWarnings("unchecked") // The model makes records of the schema's type.
    public T decode(byte[] bytes) throws IOException {
        if (!wrote(bytes)) {
            throw new IOException(WRONG_HEADER);
        }
        BoundedDecoder in = new BoundedDecoder(bytes, HEADER_LENGTH);
        IndexedRecord record = (IndexedRecord) records.newInstance(null, schema);
        // Field by field, since only the end of the bytes tells which fields the writer had.
        for (int i = 0; i < fields.size(); i++) {
            Schema.Field field = fields.get(i);
            Object reuse = field.schema().getType() == Schema.Type.ARRAY ? new ArrayList<>() : null;
            record.put(
                    i,
                    i >= originalFields && in.isEnd()
                            ? defaultOf(field)
                            : readers.get(i).read(reuse, in));
        }
        return (T) record;
    }

    private @Nullable Object defaultOf(Schema.Field field) {
        return model.deepCopy(field.schema(), model.getDefaultValue(field));
    }
}

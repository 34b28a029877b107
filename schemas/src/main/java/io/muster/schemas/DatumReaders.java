package io.muster.schemas;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.FastReaderBuilder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;

/** Avro's readers, set up for Muster's generated classes. Each is safe to share between threads. */
final class DatumReaders {
    private DatumReaders() {}

    /** For values that were written with this same schema. To read an array, give it a list to reuse. */
    static <T> DatumReader<T> exact(SpecificData model, Schema schema) {
        try {
            return new FastReaderBuilder(new PlainLists(model)).createDatumReader(schema);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Not the fast reader, which does not convert the default of a timestamp to an Instant. */
    static <T> DatumReader<T> resolving(SpecificData model, Schema writer, Schema reader) {
        SpecificData data = new PlainLists(model);
        data.setFastReaderEnabled(false);
        data.setCustomCoders(false);
        return new SpecificDatumReader<>(writer, reader, data);
    }

    /** Reads arrays as {@link ArrayList}s. The {@code equals} of Avro's own lists throws on an optional timestamp. */
    private static final class PlainLists extends SpecificData {
        PlainLists(SpecificData model) {
            super(model.getClassLoader());
            model.getConversions().forEach(this::addLogicalTypeConversion);
        }

        @Override
        public Object newArray(Object old, int size, Schema schema) {
            return new ArrayList<>(size);
        }

        /** The fast reader does not call {@link #newArray}, but it fills a list that the record already has. */
        @Override
        public InstanceSupplier getNewRecordSupplier(Schema schema) {
            InstanceSupplier records = super.getNewRecordSupplier(schema);
            int[] arrays = schema.getFields().stream()
                    .filter(field -> field.schema().getType() == Schema.Type.ARRAY)
                    .mapToInt(Schema.Field::pos)
                    .toArray();
            if (arrays.length == 0) {
                return records;
            }
            return (old, type) -> {
                IndexedRecord record = (IndexedRecord) records.newInstance(old, type);
                for (int position : arrays) {
                    record.put(position, new ArrayList<>());
                }
                return record;
            };
        }
    }
}

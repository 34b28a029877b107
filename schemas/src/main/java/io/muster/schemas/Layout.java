package io.muster.schemas;

import java.util.Arrays;
import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;

/**
 * A schema, with all worked out in advance that Avro's own reader and writer look up for each value. It has only the
 * types that Muster's schemas use.
 */
final class Layout {
    enum Kind {
        BOOLEAN,
        INT,
        LONG,
        DOUBLE,
        STRING,
        BYTES,
        MILLIS,
        MICROS,
        ENUM,
        ARRAY,
        MAP,
        /** A union of null and then one other type. */
        OPTIONAL,
        RECORD
    }

    final Kind kind;

    /** A record's fields, or the one type that an array, a map or an optional holds. */
    final Layout[] parts;

    /** An enum's constants. */
    final List<Object> symbols;

    /** Avro generated straight-line code to write this record, as it does when there is no timestamp in it. */
    final boolean writesItself;

    private final Schema schema;
    private final GenericData.InstanceSupplier records;

    Layout(GenericData model, Schema schema) {
        kind = kindOf(schema);
        parts = partsOf(schema).stream().map(part -> new Layout(model, part)).toArray(Layout[]::new);
        symbols = kind == Kind.ENUM
                ? schema.getEnumSymbols().stream()
                        .map(symbol -> model.createEnum(symbol, schema))
                        .toList()
                : List.of();
        this.schema = schema;
        records = kind == Kind.RECORD ? model.getNewRecordSupplier(schema) : model::newRecord;
        writesItself = kind == Kind.RECORD && hasEncoder(newRecord().getClass());
    }

    /** With no field set. */
    IndexedRecord newRecord() {
        return (IndexedRecord) records.newInstance(null, schema);
    }

    private static boolean hasEncoder(Class<?> type) {
        return Arrays.stream(type.getDeclaredMethods())
                .anyMatch(method -> method.getName().equals("customEncode"));
    }

    private static Kind kindOf(Schema schema) {
        LogicalType logical = schema.getLogicalType();
        if (logical instanceof LogicalTypes.TimestampMillis) {
            return Kind.MILLIS;
        } else if (logical instanceof LogicalTypes.TimestampMicros) {
            return Kind.MICROS;
        } else if (schema.isUnion()
                && schema.getTypes().size() == 2
                && schema.getTypes().get(0).isNullable()) {
            return Kind.OPTIONAL;
        }
        return Arrays.stream(Kind.values())
                .filter(kind ->
                        logical == null && kind.name().equals(schema.getType().name()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("Muster's schemas have no type like " + schema));
    }

    private static List<Schema> partsOf(Schema schema) {
        return switch (schema.getType()) {
            case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
            case UNION -> schema.getTypes().subList(1, 2);
            case ARRAY -> List.of(schema.getElementType());
            case MAP -> List.of(schema.getValueType());
            default -> List.of();
        };
    }
}

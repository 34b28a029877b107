package io.muster.schemas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;

/**
 * One line of {@code written-values.txt}: the bytes that a version of an internal record was written as, and the value
 * that they stood for.
 *
 * @param version the name of the schema's file
 */
record WrittenValue(String version, String hex, String json) {
    static WrittenValue parse(String line) {
        String[] words = line.split(" ", 3);
        return new WrittenValue(words[0], words[1], words[2]);
    }

    /** What this build writes for a value in which every field is set. */
    static WrittenValue of(String version, Schema record) throws IOException, ClassNotFoundException {
        byte[] bytes = new BinaryMessageEncoder<>(GenericData.get(), record)
                .encode(example(record, record.getName()))
                .array();
        Codec<SpecificRecord> codec = codec(record.getName());
        SpecificRecord value = codec.decode(bytes);
        return new WrittenValue(version, HexFormat.of().formatHex(codec.encode(value)), value.toString());
    }

    @SuppressWarnings("unchecked") // It is given only what it decoded.
    static Codec<SpecificRecord> codec(String name) throws ClassNotFoundException {
        return Codec.of((Class<SpecificRecord>) Class.forName("io.muster.schemas.internal." + name));
    }

    String type() {
        return version.substring(0, version.indexOf('.'));
    }

    byte[] bytes() {
        return HexFormat.of().parseHex(hex);
    }

    String line() {
        return String.join(" ", version, hex, json);
    }

    /** It derives from the field's name, so that two fields that swap their values are noticed. */
    private static Object example(Schema schema, String field) {
        int number = Math.floorMod(field.hashCode(), 997);
        return switch (schema.getType()) {
            case RECORD -> {
                GenericData.Record record = new GenericData.Record(schema);
                schema.getFields().forEach(each -> record.put(each.pos(), example(each.schema(), each.name())));
                yield record;
            }
            case ENUM -> {
                List<String> symbols = schema.getEnumSymbols();
                yield new GenericData.EnumSymbol(schema, symbols.get(symbols.size() / 2));
            }
            case UNION -> example(schema.getTypes().get(1), field);
            case ARRAY -> List.of(example(schema.getElementType(), field));
            case MAP -> Map.of("key", example(schema.getValueType(), field));
            case STRING -> field;
            case BYTES -> ByteBuffer.wrap(new byte[] {'a', (byte) ('a' + number % 26)});
            case BOOLEAN -> true;
            case INT -> number;
            case LONG -> 1_700_000_000_000L + number;
            case DOUBLE -> number + 0.5;
            default -> throw new IllegalArgumentException("No example of " + schema);
        };
    }
}

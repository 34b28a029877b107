package io.muster.schemas;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;

/** The changes to a schema that its encoding cannot carry. */
final class Evolution {
    private Evolution() {}

    /** For one public type, whose values old and new consumers must both read. */
    static List<String> publicFaults(Schema released, Schema current) {
        String name = released.getFullName();
        if (released.getType() != Schema.Type.RECORD || current.getType() != Schema.Type.RECORD) {
            return same(released, current) ? List.of() : List.of(name + " changed");
        }
        List<String> faults = new ArrayList<>();
        List<Schema.Field> before = released.getFields();
        List<Schema.Field> now = current.getFields();
        for (Schema.Field old : before) {
            Schema.Field field = current.getField(old.name());
            String where = name + "." + old.name();
            if (field == null) {
                faults.add(where + " was removed or renamed");
            } else if (field.pos() != old.pos()) {
                faults.add(where + " moved");
            } else if (!same(old.schema(), field.schema())) {
                faults.add(where + " changed its type, or a type within it changed");
            } else if (!Objects.equals(old.getProp(PublicEncoding.SINCE), field.getProp(PublicEncoding.SINCE))) {
                faults.add(where + " changed its @since");
            } else if (old.getProp(PublicEncoding.SINCE) != null && !field.hasDefaultValue()) {
                faults.add(where + " lost its default");
            }
        }
        for (Schema.Field field : now) {
            if (released.getField(field.name()) == null
                    && (field.getProp(PublicEncoding.SINCE) == null || !field.hasDefaultValue())) {
                faults.add(name + "." + field.name() + " is new, so it needs @since and a default");
            }
        }
        return faults;
    }

    /** For an internal record and all within it: Avro must resolve the former version, and lose nothing of it. */
    static List<String> internalFaults(Schema former, Schema current) {
        List<String> faults = new ArrayList<>(unresolvable(current, former));
        Map<String, Schema> types = Schemas.namedTypes(current);
        for (Schema old : Schemas.namedTypes(former).values()) {
            Schema now = types.get(old.getFullName());
            if (now == null || now.getType() != old.getType()) {
                faults.add(old.getFullName() + " was removed or renamed");
            } else if (old.getType() == Schema.Type.ENUM) {
                // Avro would read a removed symbol as the enum's default.
                old.getEnumSymbols().stream()
                        .filter(symbol -> !now.hasEnumSymbol(symbol))
                        .forEach(symbol -> faults.add(old.getFullName() + "." + symbol + " was removed or renamed"));
            } else if (old.getType() == Schema.Type.RECORD) {
                for (Schema.Field before : old.getFields()) {
                    Schema.Field field = now.getField(before.name());
                    String where = old.getFullName() + "." + before.name();
                    if (field == null) {
                        faults.add(where + " was removed or renamed");
                    } else if (!logicalTypes(before.schema()).equals(logicalTypes(field.schema()))) {
                        faults.add(where + " changed its logical type");
                    }
                }
            }
        }
        return faults;
    }

    /** By Avro's own rules. */
    static List<String> unresolvable(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities()
                .stream()
                .map(fault -> reader.getFullName() + fault.getLocation() + ": " + fault.getType())
                .toList();
    }

    /** The canonical form leaves out logical types, yet milliseconds must not become microseconds. */
    private static boolean same(Schema a, Schema b) {
        return SchemaNormalization.toParsingForm(a).equals(SchemaNormalization.toParsingForm(b))
                && logicalTypes(a).equals(logicalTypes(b));
    }

    /** A named type within is compared on its own. */
    private static List<String> logicalTypes(Schema schema) {
        return switch (schema.getType()) {
            case UNION ->
                schema.getTypes().stream()
                        .flatMap(branch -> logicalTypes(branch).stream())
                        .toList();
            case ARRAY -> logicalTypes(schema.getElementType());
            case MAP -> logicalTypes(schema.getValueType());
            default -> Stream.ofNullable(schema.getProp("logicalType")).toList();
        };
    }
}

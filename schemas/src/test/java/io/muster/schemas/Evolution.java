package io.muster.schemas;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The changes to a released schema that {@link SingleObject} cannot carry in both directions. */
final class Evolution {
    private Evolution() {}

    static List<String> faults(Schema released, Schema current) {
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
            } else if (!Objects.equals(old.getProp(SingleObject.SINCE), field.getProp(SingleObject.SINCE))) {
                faults.add(where + " changed its @since");
            } else if (old.getProp(SingleObject.SINCE) != null && !field.hasDefaultValue()) {
                faults.add(where + " lost its default");
            }
        }
        for (Schema.Field field : now) {
            if (released.getField(field.name()) == null
                    && (field.getProp(SingleObject.SINCE) == null || !field.hasDefaultValue())) {
                faults.add(name + "." + field.name() + " is new, so it needs @since and a default");
            }
        }
        return faults;
    }

    /** The canonical form leaves out logical types, yet milliseconds must not become microseconds. */
    private static boolean same(Schema a, Schema b) {
        return SchemaNormalization.toParsingForm(a).equals(SchemaNormalization.toParsingForm(b))
                && logicalTypes(a).equals(logicalTypes(b));
    }

    /** A named type within is compared on its own. */
    private static String logicalTypes(Schema schema) {
        return switch (schema.getType()) {
            case UNION ->
                schema.getTypes().stream().map(Evolution::logicalTypes).toList().toString();
            case ARRAY -> logicalTypes(schema.getElementType());
            case MAP -> logicalTypes(schema.getValueType());
            default -> String.valueOf(schema.getProp("logicalType"));
        };
    }
}

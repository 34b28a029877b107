package io.muster.cli.decode;

import io.muster.protocol.Bytes;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Shows the protocol module's records as they are: their components bear the specifications' field names. */
final class Values {
    private static final Pattern WORD_START = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])");

    private Values() {}

    /** Adds a value under the name of its type. */
    static void add(Field parent, Object value) {
        Class<?> type = value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
        add(parent, words(type.getSimpleName()), value);
    }

    static void add(Field parent, String name, @Nullable Object value) {
        if (value instanceof Record record) {
            addComponents(parent.add(name, ""), record);
        } else if (value instanceof List<?> items) {
            Field list = parent.add(name, items.size());
            for (int i = 0; i < items.size(); i++) {
                add(list, Integer.toString(i + 1), items.get(i));
            }
        } else if (value instanceof Map<?, ?> pairs) {
            Field list = parent.add(name, pairs.size());
            pairs.forEach((key, item) -> list.add("pair", key + " = " + item));
        } else if (value instanceof Enum<?> constant) {
            parent.add(name, constant.name().toLowerCase(Locale.ROOT).replace('_', ' '));
        } else if (!Bytes.EMPTY.equals(value) && !"".equals(value)) {
            parent.add(name, value == null ? "unknown" : value);
        }
    }

    static void addComponents(Field parent, Record record) {
        for (RecordComponent component : record.getClass().getRecordComponents()) {
            try {
                add(parent, words(component.getName()), component.getAccessor().invoke(record));
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("The protocol's records are public", e);
            }
        }
    }

    /** The name that a number has in a table that starts at 0. */
    static String named(int number, String... names) {
        return number + " (" + (number < names.length ? names[number] : "undefined") + ")";
    }

    static String words(String camelCase) {
        return WORD_START.matcher(camelCase).replaceAll(" ").toLowerCase(Locale.ROOT);
    }
}

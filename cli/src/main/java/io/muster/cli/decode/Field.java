package io.muster.cli.decode;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Json;
import io.muster.protocol.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A line of an explanation, with those beneath it. */
final class Field {
    private static final String MALFORMED = "MALFORMED";

    private final @Nullable Integer offset;
    private final String name;
    private final String value;
    private final List<Field> parts = new ArrayList<>();

    private Field(@Nullable Integer offset, String name, String value) {
        this.offset = offset;
        this.name = name;
        this.value = value;
    }

    static Field root() {
        return new Field(null, "", "");
    }

    /** Adds a part and returns it. */
    Field add(String name, Object value) {
        return add(null, name, value);
    }

    Field add(@Nullable Integer offset, String name, Object value) {
        Field part = new Field(offset, name, value.toString());
        parts.add(part);
        return part;
    }

    /** Adds what can be read, and then the fault, so that one broken part does not hide its neighbours. */
    void attempt(Runnable reading) {
        try {
            reading.run();
        } catch (MalformedException e) {
            add(MALFORMED, e.reason() + " at offset " + e.offset());
        }
    }

    Optional<String> firstFault() {
        return name.equals(MALFORMED)
                ? Optional.of(value)
                : parts.stream().flatMap(part -> part.firstFault().stream()).findFirst();
    }

    void printParts(Consumer<String> out) {
        printParts(out, "");
    }

    ArrayNode partsAsJson() {
        ArrayNode array = Json.array(List.of());
        for (Field part : parts) {
            ObjectNode node = array.addObject().put("name", part.name).put("value", part.value);
            if (part.offset != null) {
                node.put("offset", part.offset);
            }
            if (!part.parts.isEmpty()) {
                node.set("fields", part.partsAsJson());
            }
        }
        return array;
    }

    private void printParts(Consumer<String> out, String indent) {
        for (Field part : parts) {
            String place = String.format(Locale.ROOT, "%6s  ", part.offset == null ? "" : part.offset);
            out.accept(place + indent + part.name + (part.value.isEmpty() ? "" : ": " + part.value));
            part.printParts(out, indent + "  ");
        }
    }
}

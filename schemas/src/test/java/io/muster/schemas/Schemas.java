package io.muster.schemas;

import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.idl.IdlReader;

/** The schemas as the sources have them, and as they were frozen. Each map is by full name. */
final class Schemas {
    static final Path MODULE = Outside.project().resolve("schemas");
    static final String FREEZE = "./mvnw -pl schemas -am test -Dschemas.freeze";

    private static final Path FROZEN = MODULE.resolve("frozen");

    private Schemas() {}

    static Map<String, Schema> current() throws IOException {
        Map<String, Schema> types = new TreeMap<>();
        for (Path file : files(MODULE.resolve("src/main/avro"), "*.avdl")) {
            types.putAll(new IdlReader().parse(file).getNamedSchemas());
        }
        return types;
    }

    static Map<String, Schema> currentPublic() throws IOException {
        Map<String, Schema> types = current();
        types.values().removeIf(SchemaVersions::isInternal);
        return types;
    }

    /** The type itself and those within it. */
    static Map<String, Schema> namedTypes(Schema schema) {
        Map<String, Schema> types = new TreeMap<>();
        collect(schema, types);
        return types;
    }

    static Map<String, Schema> frozen() throws IOException {
        Map<String, Schema> types = new TreeMap<>();
        for (Path file : files(FROZEN, "*.avsc")) {
            collect(read(file), types);
        }
        return types;
    }

    static Schema read(Path file) throws IOException {
        return new Schema.Parser().parse(file.toFile());
    }

    /** Writes a file for each type that no other holds, and for each that was a file before or is a public topic's. */
    static void freeze(Map<String, Schema> types, List<String> published) throws IOException {
        Map<String, Schema> held = new TreeMap<>();
        types.values().forEach(type -> within(type).forEach(inner -> collect(inner, held)));
        for (Schema type : types.values()) {
            Path file = Files.createDirectories(FROZEN).resolve(type.getFullName() + ".avsc");
            if (!held.containsKey(type.getFullName()) || published.contains(type.getFullName()) || Files.exists(file)) {
                Files.writeString(file, SchemaFormatter.format("json/pretty", type) + "\n");
            }
        }
    }

    private static void collect(Schema schema, Map<String, Schema> types) {
        boolean named =
                List.of(Schema.Type.RECORD, Schema.Type.ENUM, Schema.Type.FIXED).contains(schema.getType());
        if (!named || types.putIfAbsent(schema.getFullName(), schema) == null) {
            within(schema).forEach(inner -> collect(inner, types));
        }
    }

    private static List<Schema> within(Schema schema) {
        return switch (schema.getType()) {
            case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
            case UNION -> schema.getTypes();
            case ARRAY -> List.of(schema.getElementType());
            case MAP -> List.of(schema.getValueType());
            default -> List.of();
        };
    }

    static List<Path> files(Path directory, String glob) throws IOException {
        List<Path> files = new ArrayList<>();
        if (Files.isDirectory(directory)) {
            try (DirectoryStream<Path> found = Files.newDirectoryStream(directory, glob)) {
                found.forEach(files::add);
            }
        }
        return files;
    }
}

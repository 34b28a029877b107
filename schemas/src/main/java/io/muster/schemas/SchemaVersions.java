package io.muster.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;

/** Every version of each internal record's schema, as the resources {@code versions/NAME.NUMBER.avsc}. */
final class SchemaVersions {
    private SchemaVersions() {}

    static boolean isInternal(Schema type) {
        return "io.muster.schemas.internal".equals(type.getNamespace());
    }

    static String fileName(Schema record, int number) {
        return record.getName() + "." + number + ".avsc";
    }

    /** Oldest first. */
    static List<Schema> of(Schema record) {
        List<Schema> versions = new ArrayList<>();
        while (true) {
            String resource = "versions/" + fileName(record, versions.size() + 1);
            try (InputStream json = SchemaVersions.class.getResourceAsStream(resource)) {
                if (json == null) {
                    return versions;
                }
                versions.add(new Schema.Parser().parse(json));
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot read " + resource, e);
            }
        }
    }
}

package io.muster.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.muster.schemas.internal.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the internal records to the versions that the jar keeps, and to the bytes that each version wrote. */
class SchemaVersionsTest {
    private static final Path VERSIONS = Schemas.MODULE.resolve("src/main/resources/io/muster/schemas/versions");
    private static final Path WRITTEN = Schemas.MODULE.resolve("src/test/resources/written-values.txt");
    private static final ObjectMapper JSON = new ObjectMapper();

    private static List<Schema> records;
    private static List<WrittenValue> written;

    @BeforeAll
    static void read() throws Exception {
        records = Schemas.current().values().stream()
                .filter(type -> SchemaVersions.isInternal(type) && type.getType() == Schema.Type.RECORD)
                .toList();
        if (Boolean.getBoolean("schemas.freeze") && faults().isEmpty()) {
            for (Schema record : notKept()) {
                String file = SchemaVersions.fileName(record, versions(record).size() + 1);
                Files.writeString(WRITTEN, WrittenValue.of(file, record).line() + "\n", StandardOpenOption.APPEND);
                Files.writeString(VERSIONS.resolve(file), SchemaFormatter.format("json/pretty", record) + "\n");
            }
        }
        written = Files.readAllLines(WRITTEN).stream()
                .filter(line -> !line.startsWith("#"))
                .map(WrittenValue::parse)
                .toList();
    }

    @Test
    void everyVersionResolvesToTheCurrentOneWithoutLoss() throws IOException {
        assertThat(faults()).isEmpty();
    }

    @Test
    void theCurrentVersionIsKeptToo() throws IOException {
        assertThat(notKept())
                .extracting(Schema::getName)
                .as("records that differ from all their kept versions; run " + Schemas.FREEZE)
                .isEmpty();
    }

    @Test
    void noVersionWasRemovedOrEdited() throws IOException {
        assertThat(Schemas.files(VERSIONS, "*"))
                .extracting(file -> file.getFileName().toString())
                .containsExactlyInAnyOrderElementsOf(
                        written.stream().map(WrittenValue::version).toList());
        for (WrittenValue value : written) {
            assertThat(value.bytes())
                    .as(value.version())
                    .startsWith(Encoding.header(Schemas.read(VERSIONS.resolve(value.version()))));
        }
    }

    @Test
    void whatEachVersionWroteReadsWhole() throws Exception {
        for (WrittenValue value : written) {
            SpecificRecord read = WrittenValue.codec(value.type()).decode(value.bytes());

            assertHolds(JSON.readTree(read.toString()), JSON.readTree(value.json()), value.version());
        }
    }

    @Test
    void anUnchangedSchemaKeepsItsBytesSoThatOlderReplicasReadThem() throws Exception {
        List<WrittenValue> unchanged = written.stream()
                .filter(value ->
                        records.stream().anyMatch(record -> Encoding.hasHeader(value.bytes(), Encoding.header(record))))
                .toList();

        assertThat(unchanged.stream().map(WrittenValue::type).distinct())
                .containsExactlyInAnyOrderElementsOf(
                        records.stream().map(Schema::getName).toList());
        for (WrittenValue value : unchanged) {
            Codec<SpecificRecord> codec = WrittenValue.codec(value.type());
            assertThat(codec.encode(codec.decode(value.bytes())))
                    .as(value.version())
                    .isEqualTo(value.bytes());
        }
    }

    @Test
    void theVersionsAreOnTheClassPath() throws IOException {
        Schema reply = Reply.getClassSchema();

        assertThat(SchemaVersions.of(reply)).startsWith(versions(reply).get(0));
    }

    /** The value may have gained fields. */
    private static void assertHolds(JsonNode value, JsonNode expected, String path) {
        if (expected.isObject()) {
            expected.fieldNames()
                    .forEachRemaining(name -> assertHolds(value.path(name), expected.get(name), path + "/" + name));
        } else if (expected.isArray()) {
            assertThat(value.size()).as(path).isEqualTo(expected.size());
            for (int i = 0; i < expected.size(); i++) {
                assertHolds(value.path(i), expected.get(i), path + "/" + i);
            }
        } else {
            assertThat(value).as(path).isEqualTo(expected);
        }
    }

    private static List<String> faults() throws IOException {
        List<String> faults = new ArrayList<>();
        for (Schema record : records) {
            versions(record).forEach(version -> faults.addAll(Evolution.internalFaults(version, record)));
        }
        return faults;
    }

    private static List<Schema> notKept() throws IOException {
        List<Schema> changed = new ArrayList<>();
        for (Schema record : records) {
            if (versions(record).stream()
                    .noneMatch(version -> Arrays.equals(Encoding.header(version), Encoding.header(record)))) {
                changed.add(record);
            }
        }
        return changed;
    }

    /** From the sources, since the class path lacks what this run has frozen. */
    private static List<Schema> versions(Schema record) throws IOException {
        List<Schema> versions = new ArrayList<>();
        for (int number = 1; Files.exists(VERSIONS.resolve(SchemaVersions.fileName(record, number))); number++) {
            versions.add(Schemas.read(VERSIONS.resolve(SchemaVersions.fileName(record, number))));
        }
        return versions;
    }
}

package io.muster.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the public Avro sources to the frozen schemas, and the AsyncAPI document to both. */
class ContractTest {
    private static Map<String, Schema> current;
    private static Map<String, Schema> frozen;
    private static JsonNode asyncApi;

    @BeforeAll
    static void read() throws IOException {
        asyncApi = new YAMLMapper()
                .readTree(Schemas.MODULE.resolve("asyncapi.yaml").toFile());
        current = Schemas.currentPublic();
        frozen = Schemas.frozen();
        if (Boolean.getBoolean("schemas.freeze") && faults().isEmpty()) {
            List<String> published = asyncApi.findValuesAsText("$ref").stream()
                    .filter(reference -> reference.endsWith(".avsc"))
                    .map(reference -> reference.replaceAll("^.*/|\\.avsc$", ""))
                    .toList();
            Schemas.freeze(current, published);
            frozen = Schemas.frozen();
        }
    }

    @Test
    void oldConsumersCanTakeNewDataAndNewConsumersOldData() {
        assertThat(faults()).as("changes that break schemas/frozen").isEmpty();
    }

    @Test
    void whatWasAddedIsFrozenToo() {
        // By way of JSON, since the two parsers give a long's default different types.
        assertThat(current.values())
                .filteredOn(type -> !new Schema.Parser().parse(type.toString()).equals(frozen.get(type.getFullName())))
                .extracting(Schema::getFullName)
                .as("types that differ from schemas/frozen; if the change is compatible, run " + Schemas.FREEZE)
                .isEmpty();
    }

    @Test
    void noPublicTypeHoldsAnInternalOne() {
        assertThat(current.values())
                .flatMap(type -> Schemas.namedTypes(type).values())
                .noneMatch(SchemaVersions::isInternal);
    }

    @Test
    void asyncApiDescribesEachPublicTopicWithTheSchemaThatItsCodecWrites() throws Exception {
        Map<String, JsonNode> channels = new HashMap<>();
        asyncApi.get("channels")
                .forEach(channel -> channels.put(channel.path("address").asText(), channel));
        List<Topic<?>> topics = new ArrayList<>(List.of(Topics.subscriber("{name}")));
        for (Field constant : Topics.class.getFields()) {
            topics.add((Topic<?>) constant.get(null));
        }

        assertThat(channels.keySet())
                .filteredOn(address -> address.startsWith("muster."))
                .containsExactlyInAnyOrderElementsOf(
                        topics.stream().map(Topic::name).toList());
        for (Topic<?> topic : topics) {
            String message =
                    channels.get(topic.name()).at("/messages/avro/$ref").asText();
            String file =
                    asyncApi.at(message.substring(1) + "/payload/schema/$ref").asText();
            assertThat(topic.codec().wrote(header(Schemas.read(Schemas.MODULE.resolve(file)))))
                    .as("%s is the schema of %s", file, topic)
                    .isTrue();
        }
    }

    private static List<String> faults() {
        List<String> faults = new ArrayList<>();
        frozen.forEach((name, released) -> {
            Schema now = current.get(name);
            if (now == null) {
                faults.add(name + " was removed or renamed");
                return;
            }
            faults.addAll(Evolution.publicFaults(released, now));
            faults.addAll(Evolution.unresolvable(released, now));
            faults.addAll(Evolution.unresolvable(now, released));
        });
        return faults;
    }

    /** As the document tells a consumer to work it out. */
    private static byte[] header(Schema record) {
        int original = (int) record.getFields().stream()
                .filter(field -> field.getProp(PublicEncoding.SINCE) == null)
                .count();
        return ByteBuffer.allocate(10)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(new byte[] {(byte) 0xC3, 0x01})
                .putLong(SchemaNormalization.parsingFingerprint64(PublicEncoding.prefix(record, original)))
                .array();
    }
}

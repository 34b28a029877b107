package io.muster.e2e.events;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.muster.e2e.harness.Api;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.Topics;
import io.muster.testing.Outside;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * An event in either format, in brief.
 *
 * @param words "baseline", "+name=version", "-name=version", a verdict's result, or "deleted"
 */
public record Event(String id, String endpoint, String words, boolean initial) {
    private static final JsonSchema CLOUD_EVENT = contract();

    /** A test that waits reads the same events many times. */
    private static final Map<ByteBuffer, Event> CHECKED = new ConcurrentHashMap<>();

    /** Fails unless it is as the AsyncAPI document describes it. */
    public static Event ofJson(byte[] value) {
        return CHECKED.computeIfAbsent(ByteBuffer.wrap(value), unseen -> check(tree(value)));
    }

    private static Event check(JsonNode event) {
        assertThat(CLOUD_EVENT.validate(event)).as("faults of %s", event).isEmpty();
        String words = switch (event.get("type").asText()) {
            case "muster.software.created" -> "+" + event.at("/data/softwareId").asText();
            case "muster.software.deleted" -> "-" + event.at("/data/softwareId").asText();
            case "muster.verdict.changed" -> event.at("/data/result").asText();
            default -> event.get("type").asText().replaceAll(".*\\.", "");
        };
        return new Event(event.get("id").asText(), event.get("subject").asText(), words, event.has("initial"));
    }

    public static Event ofAvro(byte[] value) {
        ChangeEvent event = Topics.CHANGES.codec().decode(value);
        String words = switch (event.getType()) {
            case SOFTWARE_CREATED -> "+" + event.getSoftware().orElseThrow().getSoftwareId();
            case SOFTWARE_DELETED -> "-" + event.getSoftware().orElseThrow().getSoftwareId();
            case VERDICT_CHANGED ->
                event.getVerdict().orElseThrow().getResult().name().toLowerCase(Locale.ROOT);
            default -> event.getType().name().toLowerCase(Locale.ROOT).replaceAll(".*_", "");
        };
        return new Event(event.getId(), event.getEndpoint(), words, event.getInitial());
    }

    static List<String> words(List<Event> events) {
        return events.stream().map(Event::words).toList();
    }

    public static Map<String, List<String>> byEndpoint(List<Event> events) {
        return events.stream()
                .collect(Collectors.groupingBy(Event::endpoint, Collectors.mapping(Event::words, Collectors.toList())));
    }

    static JsonNode tree(byte[] value) {
        try {
            return Api.JSON.readTree(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static JsonSchema contract() {
        try {
            JsonNode document = new YAMLMapper()
                    .readTree(Outside.project().resolve("schemas/asyncapi.yaml").toFile());
            ObjectNode schema = Api.JSON.createObjectNode().put("$ref", "#/definitions/CloudEvent");
            String definitions = document.at("/components/schemas").toString();
            schema.set("definitions", Api.JSON.readTree(definitions.replace("#/components/schemas", "#/definitions")));
            return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(schema);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

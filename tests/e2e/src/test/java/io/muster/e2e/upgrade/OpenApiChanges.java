package io.muster.e2e.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.io.ByteArrayOutputStream;
import java.io.OutputStreamWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.openapitools.openapidiff.core.OpenApiCompare;
import org.openapitools.openapidiff.core.compare.OpenApiDiffOptions;
import org.openapitools.openapidiff.core.model.Changed;
import org.openapitools.openapidiff.core.model.ChangedOpenApi;
import org.openapitools.openapidiff.core.model.ChangedOperation;
import org.openapitools.openapidiff.core.model.ChangedSchema;
import org.openapitools.openapidiff.core.model.ComposedChanged;
import org.openapitools.openapidiff.core.output.ConsoleRender;

/** Compares two OpenAPI documents with openapi-diff. */
final class OpenApiChanges {
    private OpenApiChanges() {}

    /** The changes that break a client of the earlier document, in words. */
    static List<String> breaking(JsonNode before, JsonNode after) {
        OpenApiDiffOptions options = OpenApiDiffOptions.builder()
                // Generated clients name their methods by it.
                .configProperty("incompatible.operation.id.changed", "true")
                .build();
        ChangedOpenApi changes = OpenApiCompare.fromSpecifications(parse(before), parse(after), options);
        List<String> breaking = new ArrayList<>(lostRoles(before, after));
        for (ChangedOperation operation : changes.getChangedOperations()) {
            lostMembers(operation)
                    .forEach(member -> breaking.add(
                            operation.getHttpMethod() + " " + operation.getPathUrl() + " lost the member " + member));
        }
        if (changes.isIncompatible()) {
            ByteArrayOutputStream report = new ByteArrayOutputStream();
            new ConsoleRender().render(changes, new OutputStreamWriter(report, UTF_8));
            breaking.add(report.toString(UTF_8));
        }
        return breaking;
    }

    /** openapi-diff lets an optional member go. But answers always have theirs, and a request's unknown one is refused. */
    private static Stream<String> lostMembers(Changed change) {
        Stream<String> own = change instanceof ChangedSchema schema
                ? schema.getMissingProperties().keySet().stream()
                : Stream.empty();
        return change instanceof ComposedChanged composed
                ? Stream.concat(own, composed.getChangedElements().stream().flatMap(OpenApiChanges::lostMembers))
                : own;
    }

    /** openapi-diff compares the scopes of OAuth only, and not the roles of a bearer token. */
    private static List<String> lostRoles(JsonNode before, JsonNode after) {
        List<String> lost = new ArrayList<>();
        for (var path : before.get("paths").properties()) {
            for (var operation : path.getValue().properties()) {
                JsonNode now = after.get("paths").path(path.getKey()).path(operation.getKey());
                if (now.has("security") && !roles(now).containsAll(roles(operation.getValue()))) {
                    lost.add("%s %s took the roles %s and takes %s"
                            .formatted(operation.getKey(), path.getKey(), roles(operation.getValue()), roles(now)));
                }
            }
        }
        return lost;
    }

    private static List<String> roles(JsonNode operation) {
        return operation.path("security").findValues("token").stream()
                .flatMap(JsonNode::valueStream)
                .map(JsonNode::asText)
                .toList();
    }

    /** In OpenAPI 3.1, openapi-diff sees neither a changed type nor into an array. So it is given 3.0. */
    private static OpenAPI parse(JsonNode document) {
        ObjectNode copy = document.deepCopy();
        copy.put("openapi", "3.0.3").withObjectProperty("info").remove("license");
        rewriteSchemas(copy);
        SwaggerParseResult result = new OpenAPIV3Parser().readContents(copy.toString(), null, null);
        assertThat(result.getMessages()).as("what OpenAPI 3.0 cannot say").isEmpty();
        return result.getOpenAPI();
    }

    private static void rewriteSchemas(JsonNode node) {
        if (node instanceof ObjectNode schema) {
            if (schema.path("examples").isArray()) {
                schema.remove("examples");
            }
            if (schema.at("/type/1").asText().equals("null")) {
                schema.put("nullable", true).set("type", schema.at("/type/0"));
            } else if (schema.at("/anyOf/1/type").asText().equals("null")) {
                // A reference cannot be nullable in 3.0. Such a member is also not required, which is compared.
                schema.setAll((ObjectNode) schema.remove("anyOf").get(0));
            }
        }
        node.forEach(OpenApiChanges::rewriteSchemas);
    }
}

package io.muster.e2e.store;

import static io.muster.e2e.store.Reporter.item;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.schemas.Action;
import io.muster.schemas.Result;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenApiIT {
    private static final String JSON_ANSWER = "/get/responses/200/content/application~1json/schema";

    private final Api api = Muster.shared().api();
    private final JsonNode document =
            api.get("/openapi?format=json").expect(200).json();

    @Test
    void theDocumentHasTheFixedRoutesAndNoLooseEnd() {
        List<String> operations = new ArrayList<>();
        for (var path : document.get("paths").properties()) {
            path.getValue().fieldNames().forEachRemaining(method -> operations.add(method + " " + path.getKey()));
        }

        assertThat(operations)
                .allMatch(operation -> operation.contains(" /api/v1/"))
                .map(operation -> operation.replace("/api/v1", ""))
                .contains("post /enrollments", "delete /enrollments/{id}", "post /soh", "get /software")
                .contains("get /endpoints", "get /endpoints/{id}", "get /endpoints/{id}/software")
                .contains("get /endpoints/{id}/changes", "get /endpoints/{id}/verdicts", "get /endpoints/{id}/sbom")
                .contains("get /policy", "put /policy", "post /policy/dry-run")
                .contains("post /subscriptions", "get /subscriptions/{name}", "delete /subscriptions/{name}");
        assertThat(document.findValuesAsText("operationId"))
                .hasSameSizeAs(operations)
                .doesNotHaveDuplicates()
                .contains("getEndpointsByIdSoftwareCsv", "postJoinTokens");
        assertThat(document.findValuesAsText("$ref"))
                .allMatch(ref -> document.at(ref.substring(1)).isObject());
        assertThat(document.findValues("security"))
                .allMatch(security -> security.get(0).has("token"));
        assertThat(document.at("/components/schemas/NewEnrollment/required")).hasToString("[\"endpoint\"]");
    }

    @Test
    void realAnswersMatchTheirSchemas() {
        Reporter endpoint = Reporter.named("described");
        Muster.shared().enroll(endpoint.id());
        endpoint.snapshot(item("bare", null, null));
        endpoint.await(endpoint.event(Action.CREATED, item("jq", "1.6")));
        endpoint.await(endpoint.verdict("wsh", Result.NONCOMPLIANT, "firewall"));

        List<String> checked = new ArrayList<>();
        for (var path : document.get("paths").properties()) {
            String route = path.getKey()
                    .replace("/api/v1", "")
                    .replaceFirst("^/(endpoints|enrollments)/\\{id}", "/$1/" + endpoint.id())
                    .replace("/diff", "/diff?from=2020-01-01T00:00:00Z");
            if (path.getValue().at(JSON_ANSWER) instanceof ObjectNode schema && !route.contains("{")) {
                JsonNode answer = api.with("Accept", "application/json")
                        .get(route)
                        .expect(200)
                        .json();
                assertThat(JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                                .getSchema(schema.deepCopy().<JsonNode>set("components", document.get("components")))
                                .validate(answer))
                        .as(route)
                        .isEmpty();
                checked.add(route);
            }
        }
        assertThat(checked).contains("/endpoints", endpoint.route("/software"), "/audit", "/overview");
    }
}

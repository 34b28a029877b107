package io.muster.e2e.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the served OpenAPI document to that of the latest release. */
class ReleasedOpenApiIT {
    private final JsonNode released = read();

    private static JsonNode read() {
        try (InputStream in = ReleasedOpenApiIT.class.getResourceAsStream("/released-openapi.yaml")) {
            return new YAMLMapper().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void theServedDocumentKeepsWhatTheReleaseHad() {
        JsonNode served =
                Muster.shared().api().get("/openapi?format=json").expect(200).json();

        assertThat(OpenApiChanges.breaking(released, served)).isEmpty();
    }

    /** The library misses changes in some forms of schema, so this shows that it sees them in ours. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | /paths                                                  | /api/v1/products |
            true  | /paths/~1api~1v1~1endpoints/get                         | operationId | "other"
            true  | /paths/~1api~1v1~1endpoints/get/parameters/0            | name        | "other"
            true  | /paths/~1api~1v1~1endpoints/get/parameters/0            | required    | true
            true  | /paths/~1api~1v1~1endpoints/get/security/0              | token       | ["operator"]
            true  | /components/schemas/FindingView/properties              | remediation |
            true  | /components/schemas/FindingView/properties/rule         | type        | "integer"
            true  | /components/schemas/FindingView/properties/remediation  | type        | ["integer", "null"]
            true  | /components/schemas/FindingView                         | required    | ["rule"]
            true  | /components/schemas/Freshness/properties                | records     |
            true  | /components/schemas/NewEnrollment/properties            | replace     |
            true  | /components/schemas/NewEnrollment                       | required    | ["endpoint", "labels"]
            true  | /components/schemas/NewToken/properties/role            | enum        | ["viewer", "operator"]
            false | /components/schemas/NewToken/properties/role            | enum        | ["viewer", "operator", "relay", "other"]
            false | /components/schemas/NewEnrollment/properties            | other       | {"type": ["string", "null"]}
            false | /components/schemas/FindingView/properties              | other       | {"type": "string"}
            false | /paths                                                  | /api/v1/other | {"get": {"responses": {"204": {"description": "OK"}}}}
            """)
    void aChangeIsJudged(boolean breaks, String parent, String member, String value) throws IOException {
        JsonNode changed = released.deepCopy();
        ObjectNode target = (ObjectNode) changed.at(parent);
        if (value == null) {
            target.remove(member);
        } else {
            target.set(member, Api.JSON.readTree(value));
        }

        assertThat(changed).isNotEqualTo(released);
        assertThat(OpenApiChanges.breaking(released, changed).isEmpty()).isNotEqualTo(breaks);
    }
}

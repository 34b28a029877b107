package io.muster.e2e.policy;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyRoutesIT {
    private static final String NO_TELNET = """
            # Clear text.
            software:
              - id: no-telnet
                forbid: {name: telnetd, version: 1.10}
                endpoints: [nobody]
            """;

    private final Muster muster = Muster.shared();
    private final Api api = muster.api();

    @AfterAll
    static void restoreDefaults() {
        Muster.shared().setPolicy("{}");
    }

    @Test
    void keepsEveryVersionWithWhoSetItAndRestoresOne() {
        Instant start = Instant.now().minusSeconds(1);
        String author = Scratch.name("author");
        long first = as(author, "operator")
                .put("/policy", NO_TELNET)
                .expect(200)
                .json()
                .path("version")
                .asLong();
        muster.setPolicy("{}");

        api.post("/policy/versions/" + first + "/restore", null).expect(200);

        List<JsonNode> versions = api.items("/policy/versions").subList(0, 3);
        assertThat(versions).map(each -> each.path("version").asLong()).containsExactly(first + 2, first + 1, first);
        assertThat(versions.get(0).path("restoredFrom").asLong()).isEqualTo(first);
        assertThat(versions.get(2).path("setBy").asText()).contains(author);
        assertThat(Instant.parse(versions.get(2).path("setAt").asText())).isBetween(start, Instant.now());
        assertThat(textInForce()).isEqualTo(NO_TELNET);
        api.post("/policy/versions/" + (first + 3) + "/restore", null).expect(404);
    }

    @Test
    void ofWritersWhoReadTheSameVersionOneWins() {
        Api conditional = api.with("If-Match", api.get("/policy").header("ETag"));

        List<CompletableFuture<Integer>> writers = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> conditional.put("/policy", NO_TELNET).status()))
                .limit(4)
                .toList();

        assertThat(writers).map(CompletableFuture::join).containsExactlyInAnyOrder(200, 412, 412, 412);
    }

    @Test
    void refusesAMistakeAndKeepsTheOldPolicy() {
        muster.setPolicy(NO_TELNET);

        JsonNode mistake = api.put("/policy", NO_TELNET.replace("endpoints", "endpoint"))
                .expect(400)
                .json()
                .at("/errors/0");
        api.put("/policy", "").expect(400);
        api.put("/policy", NO_TELNET + "#".repeat(1 << 20)).expect(413);

        assertThat(mistake.path("line").asInt()).isEqualTo(5);
        assertThat(mistake.path("key").asText()).isEqualTo("software[0].endpoint");
        assertThat(mistake.path("suggestion").asText()).isEqualTo("endpoints");
        assertThat(textInForce()).isEqualTo(NO_TELNET);
    }

    /** The first is what curl sends unless it is told otherwise. */
    @ParameterizedTest
    @ValueSource(strings = {"application/x-www-form-urlencoded", "application/yaml", "application/json", "text/plain"})
    void takesAFileAsWindowsSavesItUnderAnyContentType(String type) {
        byte[] saved = ("\uFEFF" + NO_TELNET.replace("\n", "\r\n")).getBytes(UTF_16LE);

        api.with("Content-Type", type).put("/policy", saved).expect(200);

        assertThat(api.get("/policy").json().at("/software/0/forbid/version").asText())
                .isEqualTo("1.10");
        assertThat(textInForce()).isEqualTo(NO_TELNET);
    }

    @Test
    void takesBackTheJsonThatItGaveOut() {
        muster.setPolicy(NO_TELNET);
        JsonNode given = api.get("/policy").expect(200).json();

        api.put("/policy", given).expect(200);

        assertThat(api.get("/policy").json().path("software")).isEqualTo(given.path("software"));
    }

    @Test
    void aViewerMayTryAPolicyAndNotSetIt() {
        Api viewer = as(Scratch.name("viewer"), "viewer");
        String lapsed = NO_TELNET + "    exceptions: [{reason: Migration., expires: 2020-01-01}]\n";
        api.post("/enrollments", Map.of("endpoint", Scratch.name("somebody"))).expect(201);

        assertThat(viewer.post("/policy/check", lapsed).expect(200).json().path("warnings"))
                .map(JsonNode::asText)
                .containsExactly(
                        "The rule no-telnet asks for the name \"nobody\", which matches no endpoint."
                                + " Check the spelling, unless such endpoints are still to come.",
                        "An exception of the rule no-telnet expired at 2020-01-01T00:00:00Z.");
        viewer.post("/policy/dry-run", lapsed).expect(200);
        viewer.put("/policy", lapsed).expect(403);
        viewer.post("/policy/versions/0/restore", null).expect(403);
        viewer.post("/advisories/import", "{}").expect(403);
        muster.anonymous().get("/policy").expect(401);
    }

    @Test
    void anEditorGetsTheSchemaWithoutAToken() {
        JsonNode schema =
                new Api(muster.url()).get("/policy.schema.json").expect(200).json();

        assertThat(schema.path("properties").has("software")).isTrue();
        assertThat(api.get("/policy/schema").json()).isEqualTo(schema);
    }

    private String textInForce() {
        return api.with("Accept", "application/yaml").get("/policy").expect(200).text();
    }

    private Api as(String name, String role) {
        return api.as(api.post("/tokens", Map.of("name", name, "role", role))
                .expect(201)
                .json()
                .path("token")
                .asText());
    }
}

package io.muster.e2e.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.runtime.internal.http.Secrets;
import io.muster.schemas.internal.Credential;
import io.muster.schemas.internal.ServiceTopics;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnrollmentsIT {
    private final Muster muster = Muster.shared();
    private final Api api = muster.api();
    private final String name = Scratch.name("enrolled");

    @Test
    void theGatewaysHaveEachHashAndRevocationByTheTimeOfTheAnswer() throws IOException {
        JsonNode login =
                api.post("/enrollments", Map.of("endpoint", name)).expect(201).json();
        api.post("/enrollments", Map.of("endpoint", name)).expect(409);
        JsonNode second = api.post("/enrollments", Map.of("endpoint", name, "replace", true))
                .expect(201)
                .json();
        api.delete("/enrollments/" + name).expect(204);

        assertThat(muster.broker().values(ServiceTopics.CREDENTIALS, name))
                .containsExactly(
                        new Credential(name, Secrets.hash(login.get("password").asText()), false),
                        new Credential(name, Secrets.hash(second.get("password").asText()), false),
                        new Credential(name, "", true));
        assertThat(login.get("server").asText()).endsWith(":" + muster.ptTlsPort());
        assertThat(login.get("ca").asText()).isEqualToIgnoringWhitespace(Files.readString(muster.ca()));
        assertThat(api.get("/enrollments/" + name).expect(200).text()).doesNotContain("password");
        api.delete("/enrollments/" + name + "-unknown").expect(404);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"endpoint": "soh:pc"}                    | endpoint: must not start with 'soh:'
            {}                                        | endpoint: is required
            {"name": "a"}                             | name: no such field
            {"endpoint": ["a"]}                       | endpoint: the value has the wrong type
            {"endpoint": "a", "labels": {"a b": "c"}} | labels: the key 'a b'
            {"endpoint":                              | The body is not valid JSON
            null                                      | body: must be a JSON object
            """)
    void aBadBodyIsRefusedWithItsCause(String body, String detail) {
        assertThat(api.post("/enrollments", body)
                        .expect(400)
                        .json()
                        .get("detail")
                        .asText())
                .startsWith(detail);
    }

    @Test
    void aJoinTokenClaimsUnusedNamesWithinItsScopeAndNothingElse() {
        Api joiner = joiner(Map.of("name", name, "endpoints", name + ".*", "labels", Map.of("site", "x")));
        muster.enroll(name + ".revoked");
        api.delete("/enrollments/" + name + ".revoked").expect(204);

        JsonNode login = joiner.post("/join", Map.of("endpoint", name + ".a"))
                .expect(201)
                .json();

        assertThat(login.at("/labels/site").asText()).isEqualTo("x");
        assertThat(muster.broker().values(ServiceTopics.CREDENTIALS, name + ".a"))
                .map(Credential::getPasswordHash)
                .containsExactly(Secrets.hash(login.get("password").asText()));
        joiner.post("/join", Map.of("endpoint", name + ".a")).expect(409);
        joiner.post("/join", Map.of("endpoint", name + ".revoked")).expect(409);
        joiner.post("/join", Map.of("endpoint", "elsewhere")).expect(403);
        joiner.get("/endpoints").expect(403);
        joiner.post("/enrollments", Map.of("endpoint", name + ".b")).expect(403);

        api.delete("/join-tokens/" + name).expect(204);
        joiner.post("/join", Map.of("endpoint", name + ".b")).expect(401);
    }

    @Test
    void aClaimWithItsOwnPasswordCanBeRepeated() {
        Api joiner = joiner(Map.of("maxUses", 1));
        Map<String, String> claim = Map.of("endpoint", name, "passwordHash", Secrets.hash(Secrets.generate()));

        joiner.post("/join", claim).expect(201);

        assertThat(joiner.post("/join", claim)
                        .expect(201)
                        .json()
                        .get("password")
                        .isNull())
                .isTrue();
        joiner.post("/join", Map.of("endpoint", name, "passwordHash", Secrets.hash("other")))
                .expect(403);
    }

    @Test
    void claimsAtTheSameMomentDoNotExceedTheUses() {
        Api joiner = joiner(Map.of("maxUses", 3));

        List<CompletableFuture<Integer>> claims = IntStream.range(0, 8)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> joiner.post("/join", Map.of("endpoint", name + "." + i))
                                .status(),
                        claim -> new Thread(claim).start()))
                .toList();

        assertThat(claims)
                .map(CompletableFuture::join)
                .containsExactlyInAnyOrder(201, 201, 201, 403, 403, 403, 403, 403);
    }

    @Test
    void aJoinTokenNeedsNoBodyAndThenLastsADay() {
        JsonNode token = api.post("/join-tokens", null).expect(201).json();

        assertThat(Instant.parse(token.get("expiresAt").asText()))
                .isEqualTo(Instant.parse(token.get("createdAt").asText()).plus(Duration.ofDays(1)));
    }

    private Api joiner(Map<String, ?> grant) {
        return api.as(
                api.post("/join-tokens", grant).expect(201).json().get("token").asText());
    }
}

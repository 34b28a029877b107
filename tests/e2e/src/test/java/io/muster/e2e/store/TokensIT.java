package io.muster.e2e.store;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.store.Reporter.columns;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TokensIT {
    /** Routes that take a body and change nothing that is shared. */
    private static final Set<String> VIEWERS_POSTS = Set.of("/policy/check", "/policy/dry-run", "/sign-in-links");

    private static final Set<String> OPERATORS_READS = Set.of("/tokens", "/join-tokens", "/audit");

    private final Muster muster = Muster.shared();
    private final Api api = muster.api();
    private final String name = Scratch.name("token");

    /** The routes come from the OpenAPI document, so one that is added is checked too. */
    @Test
    void everyRouteIsClosedToThoseWithoutItsRole() {
        Api viewer = api.as(issue(name + "-viewer", "viewer"));
        Api relay = api.as(issue(name + "-relay", "relay"));
        List<Route> routes = routes();

        assertThat(routes).hasSizeGreaterThan(40).allSatisfy(route -> {
            route.send(muster.anonymous()).expect(401);
            route.send(api.as("wrong")).expect(401);
            if (!route.path().equals("/soh")) {
                route.send(relay).expect(403);
            }
            boolean reads = route.method().equals("GET") || VIEWERS_POSTS.contains(route.path());
            if (!reads || OPERATORS_READS.contains(route.path())) {
                route.send(viewer).expect(403);
            }
        });
        viewer.get("/endpoints").expect(200);
        relay.post("/soh", new byte[] {0}).expect(400);
        new Api(muster.url())
                .as(muster.token())
                .get("/internal/v1/inventories/any")
                .expect(403);
    }

    @Test
    void aTokenWorksFromItsAnswerUntilItsRevocationsAnswer() {
        Api holder = api.as(issue(name, "viewer"));
        holder.get("/endpoints").expect(200);
        api.post("/tokens", Map.of("name", name, "role", "viewer")).expect(409);

        api.delete("/tokens/" + name).expect(204);

        holder.get("/endpoints").expect(401);
        api.as(issue(name, "viewer")).get("/endpoints").expect(200);
        holder.get("/endpoints").expect(401);
    }

    @Test
    void tokensOfBothKindsExpire() {
        JsonNode token = api.post("/tokens", Map.of("name", name, "role", "viewer", "expiresIn", "PT1S"))
                .expect(201)
                .json();
        JsonNode join = api.post("/join-tokens", Map.of("expiresIn", "PT1S"))
                .expect(201)
                .json();

        eventually(() -> api.as(token.get("token").asText()).get("/endpoints").expect(401));
        eventually(
                () -> api.as(join.get("token").asText()).post("/join", Map.of()).expect(401));
    }

    @Test
    void theAuditLogSaysWhoChangedWhatAndHoldsNoSecret() throws IOException {
        String token = issue(name, "operator");
        Api operator = api.as(token);
        String password = operator.post("/enrollments", Map.of("endpoint", name))
                .expect(201)
                .json()
                .get("password")
                .asText();
        operator.get("/endpoints").expect(200);
        operator.post("/policy/check", "{}").expect(200);
        operator.post("/enrollments", Map.of("endpoint", name)).expect(409);
        operator.post("/join", Map.of("endpoint", name)).expect(403);
        operator.delete("/enrollments/" + name).expect(204);

        assertThat(columns(api.items("/audit?actor=" + name), "method", "path", "status", "detail", "address"))
                .containsExactly(
                        "DELETE /api/v1/enrollments/" + name + " 204 null 127.0.0.1",
                        "POST /api/v1/join 403 null 127.0.0.1",
                        "POST /api/v1/enrollments 409 endpoint " + name + " 127.0.0.1",
                        "POST /api/v1/enrollments 201 endpoint " + name + " 127.0.0.1");
        assertThat(List.of(
                        api.items("/audit").toString(),
                        api.items("/tokens").toString(),
                        Files.readString(muster.data().resolve("muster.log"))))
                .noneMatch(text -> text.contains(token) || text.contains(password) || text.contains(muster.token()));
    }

    private String issue(String tokenName, String role) {
        return api.post("/tokens", Map.of("name", tokenName, "role", role))
                .expect(201)
                .json()
                .get("token")
                .asText();
    }

    private List<Route> routes() {
        List<Route> routes = new ArrayList<>();
        for (var path :
                api.get("/openapi?format=json").expect(200).json().get("paths").properties()) {
            String route = path.getKey().replace("/api/v1", "").replaceAll("\\{\\w+}", "0");
            path.getValue()
                    .fieldNames()
                    .forEachRemaining(method -> routes.add(new Route(method.toUpperCase(Locale.ROOT), route)));
        }
        return routes;
    }

    private record Route(String method, String path) {
        Api.Response send(Api client) {
            return client.send(method, path, null);
        }
    }
}

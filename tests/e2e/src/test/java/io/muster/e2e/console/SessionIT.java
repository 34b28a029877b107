package io.muster.e2e.console;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The console's sign-in and its guards, without a browser. */
class SessionIT {
    private static final String SESSION = "/console/session";
    private static final String CSRF = "Muster-CSRF-Token";

    private final Muster muster = Muster.shared();
    private final Api stranger = new Api(muster.url());

    private record Browser(Api withCookie, String csrfToken) {
        Api fromItsPage() {
            return withCookie.with(CSRF, csrfToken);
        }
    }

    @Test
    void aLinkWorksOnce() {
        Map<String, String> link = link();
        signIn(link).expect(200);
        assertEquals(
                "This link has been used or has expired.",
                signIn(link).expect(403).json().path("detail").asText());
    }

    @Test
    void linksAndSessionsExpire() throws SQLException {
        Map<String, String> link = link();
        Browser browser = signedIn(link());
        try (Connection database = muster.database();
                Statement statement = database.createStatement()) {
            statement.executeUpdate("UPDATE console_pass SET expires_at = now() - interval '1 second'");
        }
        browser.withCookie().get("/api/v1/endpoints").expect(401);
        signIn(link).expect(403);
    }

    @Test
    void theCookieIsKeptFromScriptsAndOtherSites() {
        String plain = signIn(link()).header("Set-Cookie").toLowerCase(Locale.ROOT);
        assertTrue(plain.contains("httponly") && plain.contains("samesite=strict"), plain);
        assertFalse(plain.contains("; secure"), plain);
        String behindTls = stranger.with(CSRF, "none")
                .with("Origin", "https://muster.example.org")
                .post(SESSION, link())
                .header("Set-Cookie");
        assertTrue(behindTls.contains("; Secure"), behindTls);
    }

    @Test
    void aChangeNeedsTheSessionsOwnCsrfToken() {
        Browser browser = signedIn(link());
        String other = signedIn(link()).csrfToken();
        Map<String, String> enrollment = Map.of("endpoint", Scratch.name("csrf"));
        browser.withCookie().get("/api/v1/endpoints").expect(200);
        browser.withCookie().post("/api/v1/enrollments", enrollment).expect(403);
        browser.withCookie().put("/api/v1/policy", "{}").expect(403);
        browser.withCookie().delete(SESSION).expect(403);
        browser.withCookie()
                .with(CSRF, other)
                .post("/api/v1/enrollments", enrollment)
                .expect(403);
        browser.fromItsPage().post("/api/v1/enrollments", enrollment).expect(201);
    }

    @Test
    void aFormOnAnotherSiteCannotSignABrowserIn() {
        Map<String, String> link = link();
        stranger.post(SESSION, link).expect(403);
        signIn(link).expect(200);
    }

    @Test
    void signingOutEndsTheSessionOnTheServer() {
        Browser browser = signedIn(link());
        browser.fromItsPage().delete(SESSION).expect(204);
        browser.withCookie().get("/api/v1/endpoints").expect(401);
        browser.withCookie().get(SESSION).expect(204);
    }

    @Test
    void aSessionHasItsTokensRoleAndCannotProlongItself() {
        signIn(Map.of("token", "no-such-token")).expect(403);
        signIn(token("relay")).expect(403);
        Api viewer = signedIn(token("viewer")).fromItsPage();
        viewer.get("/api/v1/policy").expect(200);
        viewer.put("/api/v1/policy", "{}").expect(403);
        viewer.post("/api/v1/sign-in-links", null).expect(403);
    }

    @Test
    void thePageComesWithAStrictPolicyAndOnlyItsOwnFilesAreServed() {
        String policy = stranger.get("/").expect(200).header("Content-Security-Policy");
        List<String> directives = List.of(policy.split("; "));
        assertTrue(
                directives.containsAll(List.of(
                        "default-src 'none'",
                        "script-src 'self'",
                        "frame-ancestors 'none'",
                        "require-trusted-types-for 'script'")),
                policy);
        String tag = stranger.get("/console/files/main.js").expect(200).header("ETag");
        stranger.with("If-None-Match", tag).get("/console/files/main.js").expect(304);
        stranger.get("/console/files/types.d.ts").expect(404);
        stranger.get("/console/files/missing.js").expect(404);
    }

    private Map<String, String> link() {
        String link = Tab.signInLink(muster);
        return Map.of("link", link.substring(link.lastIndexOf('/') + 1));
    }

    private Map<String, String> token(String role) {
        Api.Response created = muster.api().post("/tokens", Map.of("name", Scratch.name(role), "role", role));
        return Map.of("token", created.expect(201).json().path("token").asText());
    }

    private Api.Response signIn(Map<String, String> proof) {
        return stranger.with(CSRF, "none").post(SESSION, proof);
    }

    private Browser signedIn(Map<String, String> proof) {
        Api.Response response = signIn(proof).expect(200);
        String cookie = response.header("Set-Cookie").split(";", 2)[0];
        return new Browser(
                stranger.with("Cookie", cookie),
                response.json().path("csrfToken").asText());
    }
}

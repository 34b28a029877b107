package io.muster.store.support.console;

import io.muster.runtime.internal.http.Secrets;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** The cookie that holds a session's secret, and the token that a page must send beside it to change anything. */
final class SessionCookie {
    static final String CSRF_HEADER = "Muster-CSRF-Token";

    private SessionCookie() {}

    /** The secret. A request with credentials of its own is never taken for a session's. */
    static Optional<String> of(HttpServerRequest request) {
        if (request.headers().contains("Authorization")) {
            return Optional.empty();
        }
        return Optional.ofNullable(request.getCookie(name(request))).map(Cookie::getValue);
    }

    /** Only the session's own pages can read it, and it does not give the secret away. */
    static String csrfToken(String secret) {
        return Secrets.hash("csrf:" + secret);
    }

    static String setting(HttpServerRequest request, Sessions.IssuedSecret session) {
        return header(request, session.secret(), Duration.between(Instant.now(), session.expiresAt()));
    }

    static String clearing(HttpServerRequest request) {
        return header(request, "", Duration.ZERO);
    }

    private static String header(HttpServerRequest request, String value, Duration lifetime) {
        // Behind a proxy that ends TLS, the browser's Origin tells what it really speaks.
        String origin = request.getHeader("Origin");
        return Cookie.cookie(name(request), value)
                .setPath("/")
                .setMaxAge(lifetime.toSeconds())
                .setHttpOnly(true)
                .setSameSite(CookieSameSite.STRICT)
                .setSecure(request.isSSL() || (origin != null && origin.startsWith("https:")))
                .encode();
    }

    /** Browsers share cookies among a host's ports, so two Musters on one host need two names. */
    private static String name(HttpServerRequest request) {
        HostAndPort authority = request.authority();
        return authority == null || authority.port() < 0 ? "muster-session" : "muster-session-" + authority.port();
    }
}

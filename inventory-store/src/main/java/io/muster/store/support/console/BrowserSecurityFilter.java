package io.muster.store.support.console;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Secrets;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.quarkus.vertx.http.runtime.security.SecurityHandlerPriorities;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;

/** Tells browsers to run nothing but the console's own files, and refuses what another site made one send. */
@Singleton
final class BrowserSecurityFilter {
    /** With Trusted Types and no policy to make any, the browser refuses every string that would become markup. */
    private static final String CONTENT_SECURITY_POLICY = String.join(
            "; ",
            "default-src 'none'",
            "script-src 'self'",
            "style-src 'self'",
            "img-src 'self'",
            "connect-src 'self'",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'none'",
            "require-trusted-types-for 'script'",
            "trusted-types 'none'");

    private static final Set<HttpMethod> SAFE_METHODS = Set.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.OPTIONS);

    void install(@Observes Filters filters) {
        filters.register(BrowserSecurityFilter::filter, SecurityHandlerPriorities.AUTHENTICATION + 1);
    }

    private static void filter(RoutingContext context) {
        MultiMap headers = context.response().headers();
        headers.set("Content-Security-Policy", CONTENT_SECURITY_POLICY);
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Referrer-Policy", "same-origin");
        headers.set("Cross-Origin-Resource-Policy", "same-origin");
        context.addHeadersEndHandler(ending -> {
            if (!headers.contains("Cache-Control")) {
                headers.set("Cache-Control", "no-store");
            }
        });
        if (isForged(context)) {
            Problem refusal =
                    new Problem(403, "The request did not come from this session's console. Reload the page.");
            context.response()
                    .setStatusCode(403)
                    .putHeader("Content-Type", Problem.MEDIA_TYPE)
                    .end(Json.encode(refusal.toResponse().getEntity()));
        } else {
            context.next();
        }
    }

    /** SameSite is not enough: another port of this host, or a sibling domain, is the same site. */
    private static boolean isForged(RoutingContext context) {
        HttpServerRequest request = context.request();
        if (SAFE_METHODS.contains(request.method())) {
            return false;
        }
        String token = request.getHeader(SessionCookie.CSRF_HEADER);
        if (request.method().equals(HttpMethod.POST) && context.normalizedPath().startsWith(SessionResource.PATH)) {
            // There is no token before signing in. But no other origin's page can send this header at all.
            return token == null;
        }
        return SessionCookie.of(request)
                .map(secret -> token == null || !Secrets.matches(token, Secrets.hash(SessionCookie.csrfToken(secret))))
                .orElse(false);
    }
}

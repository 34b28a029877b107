package io.muster.store.control.advisories;

import io.quarkus.vertx.http.runtime.RouteConstants;
import io.quarkus.vertx.http.runtime.VertxHttpRecorder;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/**
 * Gives the import a body limit of its own. Quarkus has one limit for all routes, and the others hold a body in memory,
 * so it must stay small. Callers are authenticated before this runs.
 */
@Singleton
final class ImportSizeLimit {
    private static final String PATH = "/api/v1/advisories/import";
    private static final long MAX_BYTES = 2L << 30;

    void install(@Observes Router router) {
        router.post(PATH).order(RouteConstants.ROUTE_ORDER_UPLOAD_LIMIT - 1).handler(ImportSizeLimit::hideLength);
        router.post(PATH).order(RouteConstants.ROUTE_ORDER_UPLOAD_LIMIT + 1).handler(request -> {
            request.put(VertxHttpRecorder.MAX_REQUEST_SIZE_KEY, MAX_BYTES);
            request.next();
        });
    }

    /** Without a length, Quarkus counts the bytes as they are read. The body's framing is settled by now. */
    private static void hideLength(RoutingContext context) {
        String length = context.request().getHeader(HttpHeaders.CONTENT_LENGTH);
        if (length != null && length.matches("\\d{1,18}") && Long.parseLong(length) <= MAX_BYTES) {
            context.request().headers().remove(HttpHeaders.CONTENT_LENGTH);
        }
        context.next();
    }
}

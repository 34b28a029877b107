package io.muster.store.support.http;

import jakarta.ws.rs.core.Response;

/** Responses that a browser saves and never shows, since endpoints wrote what is in them. */
public final class Downloads {
    private static final int LONGEST_NAME = 120;

    private Downloads() {}

    public static Response.ResponseBuilder of(Object body, String fileName) {
        String safe = fileName.replaceAll("[^A-Za-z0-9._-]", "_");
        String name = safe.substring(Math.max(0, safe.length() - LONGEST_NAME));
        return Response.ok(body)
                .header("Content-Disposition", "attachment; filename=\"" + name + "\"")
                .header("X-Content-Type-Options", "nosniff");
    }
}

package io.muster.runtime.internal.http;

import io.netty.handler.codec.http.HttpResponseStatus;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.Map;

/** Thrown from a route to answer with an RFC 9457 problem. The detail names the cause and, if it can, the remedy. */
public final class Problem extends RuntimeException {
    public static final String MEDIA_TYPE = "application/problem+json";

    private static final long serialVersionUID = 1L;

    private final int status;
    private final transient Map<String, Object> body = new LinkedHashMap<>();

    public Problem(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
        body.put("type", "about:blank");
        body.put("title", HttpResponseStatus.valueOf(status).reasonPhrase());
        body.put("status", status);
        body.put("detail", detail);
    }

    public static Problem badRequest(String detail) {
        return new Problem(400, detail);
    }

    /** A 400 that names the field at fault, in the detail and as the member {@code field}. */
    public static Problem badField(String field, String complaint) {
        return badRequest(field + ": " + complaint).with("field", field);
    }

    public static Problem notFound(String detail) {
        return new Problem(404, detail);
    }

    public static Problem conflict(String detail) {
        return new Problem(409, detail);
    }

    static Problem unauthorized() {
        return new Problem(401, "Send a valid token as \"Authorization: Bearer <token>\".");
    }

    /** Adds an extension member. */
    public Problem with(String member, Object value) {
        body.put(member, value);
        return this;
    }

    public Response toResponse() {
        return Response.status(status).type(MEDIA_TYPE).entity(body).build();
    }

    Map<String, Object> body() {
        return body;
    }
}

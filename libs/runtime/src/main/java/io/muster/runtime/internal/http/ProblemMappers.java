package io.muster.runtime.internal.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import io.muster.runtime.internal.kafka.UnavailableException;
import io.quarkus.security.ForbiddenException;
import io.quarkus.security.UnauthorizedException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Turns whatever a route throws into a problem document. */
public final class ProblemMappers {
    private static final Logger LOG = Logger.getLogger(ProblemMappers.class);

    @ServerExceptionMapper
    public Response problem(Problem problem) {
        return problem.toResponse();
    }

    @ServerExceptionMapper(UnauthorizedException.class)
    public Response unauthorized() {
        return Response.fromResponse(Problem.unauthorized().toResponse())
                .header("WWW-Authenticate", "Bearer")
                .build();
    }

    @ServerExceptionMapper(ForbiddenException.class)
    public Response forbidden() {
        return new Problem(403, "This token's role does not allow the request.").toResponse();
    }

    @ServerExceptionMapper
    public Response wrongShape(MismatchedInputException e) {
        String field = e.getPath().stream()
                .map(step -> Objects.requireNonNullElse(step.getFieldName(), Integer.toString(step.getIndex())))
                .collect(Collectors.joining("."));
        String complaint = e instanceof UnrecognizedPropertyException unknown
                ? "no such field; the fields are " + unknown.getKnownPropertyIds()
                : "the value has the wrong type";
        return Problem.badField(field.isEmpty() ? "body" : field, complaint).toResponse();
    }

    @ServerExceptionMapper
    public Response refused(WebApplicationException e) {
        if (e.getCause() instanceof JsonProcessingException json) {
            return Problem.badRequest("The body is not valid JSON: " + json.getOriginalMessage())
                    .toResponse();
        }
        int status = e.getResponse().getStatus();
        String detail = switch (status) {
            case 404 -> "No such route.";
            case 405 -> "This route does not take that method.";
            case 406 -> "This route cannot answer in a type that the Accept header names.";
            case 415 ->
                "This route does not take that Content-Type. Send JSON as application/json, and a Statement of"
                        + " Health as application/octet-stream.";
            default -> String.valueOf(e.getMessage());
        };
        return new Problem(status, detail).toResponse();
    }

    @ServerExceptionMapper
    public Response unavailable(UnavailableException e) {
        LOG.warnf("Request failed: cause=%s", e.getMessage());
        return new Problem(503, "The broker or the database is unavailable. Try again shortly.").toResponse();
    }

    @ServerExceptionMapper
    public Response unexpected(Exception e) {
        LOG.error("Request failed", e);
        return new Problem(500, "Muster failed to answer. Its log has the cause.").toResponse();
    }
}

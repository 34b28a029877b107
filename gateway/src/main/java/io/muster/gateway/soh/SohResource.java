package io.muster.gateway.soh;

import io.muster.gateway.relay.Validators;
import io.muster.protocol.Bytes;
import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.schemas.internal.Transport;
import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.concurrent.CompletionStage;

/** Takes an SoH over HTTP and answers with the SoHR. */
@Path("/api/v1/soh")
public final class SohResource {
    static final int MAX_BYTES = 64 << 10;

    private final Validators validators;

    SohResource(Validators validators) {
        this.validators = validators;
    }

    /** Holds a worker thread only while it reads the body, which a stream lets it stop at the limit. */
    @POST
    @Blocking
    @Consumes(MediaType.APPLICATION_OCTET_STREAM)
    @RolesAllowed(Roles.RELAY)
    public CompletionStage<Response> assess(InputStream body) throws IOException {
        byte[] statement = body.readNBytes(MAX_BYTES + 1);
        if (statement.length > MAX_BYTES) {
            throw new Problem(413, "A Statement of Health may have at most 64 KiB.");
        }
        return new RelayedSoh(Bytes.wrap(statement), Bytes.EMPTY)
                .assess(validators, Transport.HTTP)
                .thenApply(answer -> answer.map(SohResource::respond).orElseGet(SohResource::overloaded));
    }

    private static Response respond(SohAnswer answer) {
        Bytes sohr = answer.response();
        Response.ResponseBuilder response = sohr == null
                ? Response.fromResponse(Problem.badRequest(answer.reason()).toResponse())
                : Response.ok(sohr.toArray(), MediaType.APPLICATION_OCTET_STREAM);
        return response.header("Muster-Result", lowerCase(answer.result()))
                .header("Muster-Access", answer.refused() ? "refused" : lowerCase(answer.access()))
                .header("Muster-Verdict", answer.verdictId())
                .build();
    }

    private static Response overloaded() {
        return Response.fromResponse(new Problem(503, "The gateway is overloaded. Try again.").toResponse())
                .header(HttpHeaders.RETRY_AFTER, 1)
                .build();
    }

    private static String lowerCase(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}

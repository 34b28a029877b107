package io.muster.store.control.tokens;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.runtime.internal.http.Secrets;
import io.muster.store.control.enrollments.Labels;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.http.Parameters;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.OPERATOR)
@Tag(name = "Security")
public class JoinTokensResource {
    private static final Duration DEFAULT_LIFE = Duration.ofDays(1);
    private static final Duration LONGEST_LIFE = Duration.ofDays(365);

    private final IssuedTokens issued;

    /** Every field is optional. */
    public record NewJoinToken(
            @Nullable String name,
            @Nullable String expiresIn,
            @Nullable Integer maxUses,
            @Nullable String endpoints,
            @Nullable Map<String, @Nullable String> labels) {}

    JoinTokensResource(IssuedTokens issued) {
        this.issued = issued;
    }

    @POST
    @Path("/join-tokens")
    @Consumes(MediaType.APPLICATION_JSON)
    @ResponseStatus(201)
    @Operation(summary = "Issue a token with which agents enroll themselves", description = "The token is shown once.")
    public JoinToken issueJoinToken(@RequestBody(required = false) @Nullable NewJoinToken body) {
        NewJoinToken request = body == null ? new NewJoinToken(null, null, null, null, null) : body;
        String name = Objects.requireNonNullElseGet(
                request.name(), () -> "join-" + Secrets.generate().substring(0, 8));
        Duration life = Parameters.duration("expiresIn", request.expiresIn(), LONGEST_LIFE, DEFAULT_LIFE);
        String endpoints = Objects.requireNonNullElse(request.endpoints(), "*");
        Map<String, String> labels = request.labels() == null ? Map.of() : Labels.merge(Map.of(), request.labels());
        if (request.maxUses() != null && request.maxUses() < 1) {
            throw Problem.badField("maxUses", "must be at least 1, or be left out for no limit");
        }
        Parameters.glob("endpoints", endpoints);
        return issued.issue(new IssuedTokens.Grant(name, Roles.JOIN, life), (sql, token) -> {
            TokenTable.setJoinTerms(sql, name, endpoints, labels, request.maxUses());
            return TokenTable.read(sql, token, row -> JoinToken.read(row, token));
        });
    }

    @GET
    @Path("/join-tokens")
    @Operation(summary = "The join tokens, by name")
    public Page<JoinToken> joinTokens(@BeanParam Paging paging) {
        return issued.list(true, paging, row -> JoinToken.read(row, null), JoinToken::name);
    }

    @DELETE
    @Path("/join-tokens/{name}")
    @Operation(summary = "Revoke a join token", description = "The endpoints that joined with it stay enrolled.")
    public void revokeJoinToken(@PathParam("name") String name) {
        issued.revoke(name, true);
    }
}

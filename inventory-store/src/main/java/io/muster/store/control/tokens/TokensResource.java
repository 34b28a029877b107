package io.muster.store.control.tokens;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.store.support.database.Row;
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
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.OPERATOR)
@Tag(name = "Security")
public class TokensResource {
    private static final List<String> ROLES = List.of(Roles.VIEWER, Roles.OPERATOR, Roles.RELAY);

    private final IssuedTokens issued;

    /** Without {@code expiresIn}, an ISO 8601 duration, the token lasts until it is revoked. */
    public record NewToken(
            @Schema(required = true) @Nullable String name,

            @Schema(
                    required = true,
                    enumeration = {Roles.VIEWER, Roles.OPERATOR, Roles.RELAY})
            @Nullable
            String role,

            @Nullable String expiresIn) {}

    /** An API token. Only the answer that creates it has the secret, {@code token}. */
    public record Token(
            String name,
            String role,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String token,

            Instant createdAt,
            String createdBy,
            @Nullable Instant expiresAt,
            @Nullable Instant revokedAt) {}

    TokensResource(IssuedTokens issued) {
        this.issued = issued;
    }

    @POST
    @Path("/tokens")
    @Consumes(MediaType.APPLICATION_JSON)
    @ResponseStatus(201)
    @Operation(summary = "Issue an API token", description = "The token is shown once.")
    public Token issueToken(@Nullable NewToken body) {
        NewToken request = Parameters.body(body);
        String role = Parameters.oneOf("role", request.role(), ROLES);
        if (role == null) {
            throw Problem.badField("role", "is required: one of " + String.join(", ", ROLES));
        }
        Duration life = Parameters.duration("expiresIn", request.expiresIn(), IssuedTokens.LONGEST_LIFE);
        return issued.issue(
                new IssuedTokens.Grant(request.name(), role, life),
                (sql, token) -> TokenTable.read(sql, token, row -> view(row, token)));
    }

    @GET
    @Path("/tokens")
    @Operation(summary = "The API tokens, by name")
    public Page<Token> tokens(@BeanParam Paging paging) {
        return issued.list(false, paging, row -> view(row, null), Token::name);
    }

    @DELETE
    @Path("/tokens/{name}")
    @Operation(summary = "Revoke an API token in every service")
    public void revokeToken(@PathParam("name") String name) {
        issued.revoke(name, false);
    }

    private static Token view(Row row, @Nullable String token) {
        return new Token(
                row.text("name"),
                row.text("role"),
                token,
                row.time("created_at"),
                row.text("created_by"),
                row.timeOrNull("expires_at"),
                row.timeOrNull("revoked_at"));
    }
}

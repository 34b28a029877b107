package io.muster.store.support.console;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.runtime.internal.http.Secrets;
import io.muster.runtime.internal.http.Tokens;
import io.quarkus.security.identity.SecurityIdentity;
import io.vertx.core.http.HttpServerRequest;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;

@Path("/api/v1/sign-in-links")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Console")
public class SignInLinkResource {
    private final Sessions sessions;
    private final Tokens tokens;
    private final SecurityIdentity caller;

    /** The secret is in the path's fragment, which reaches no log and which a link preview cannot use up. */
    public record SignInLink(String path, Instant expiresAt) {}

    SignInLinkResource(Sessions sessions, Tokens tokens, SecurityIdentity caller) {
        this.sessions = sessions;
        this.tokens = tokens;
        this.caller = caller;
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Make a link that signs one browser in to the console, as the caller")
    public SignInLink create(@Context HttpServerRequest request) {
        String authorization = request.getHeader("Authorization");
        if (authorization == null) {
            throw new Problem(403, "A sign-in link takes a bearer token. A session cannot prolong itself.");
        }
        String token = authorization.substring(authorization.indexOf(' ') + 1).strip();
        String tokenHash = tokens.identify(token).isPresent() ? Secrets.hash(token) : null;
        Sessions.IssuedSecret link = sessions.issueLink(ConsoleUser.of(caller, tokenHash));
        return new SignInLink("/#/sign-in/" + link.secret(), link.expiresAt());
    }
}

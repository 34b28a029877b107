package io.muster.store.support.console;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.runtime.internal.http.Secrets;
import io.muster.runtime.internal.http.Tokens;
import io.vertx.core.http.HttpServerRequest;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** Signs a browser in and out. These routes are the console's own, and no part of the API. */
@Path(SessionResource.PATH)
@Produces(MediaType.APPLICATION_JSON)
@PermitAll
public class SessionResource {
    static final String PATH = "/console/session";

    private final Sessions sessions;
    private final Tokens tokens;

    /** Either a link's secret or a token. */
    public record SignIn(@Nullable String link, @Nullable String token) {}

    public record Session(String name, boolean operator, String csrfToken) {
        static Session of(ConsoleUser user, String secret) {
            return new Session(user.name(), user.roles().contains(Roles.OPERATOR), SessionCookie.csrfToken(secret));
        }
    }

    SessionResource(Sessions sessions, Tokens tokens) {
        this.sessions = sessions;
        this.tokens = tokens;
    }

    /** Answers 204 when the browser is not signed in, which is no error. */
    @GET
    @Operation(hidden = true)
    public @Nullable Session current(@Context HttpServerRequest request) {
        return SessionCookie.of(request)
                .flatMap(secret -> sessions.session(secret).map(user -> Session.of(user, secret)))
                .orElse(null);
    }

    @POST
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(hidden = true)
    public Response signIn(@Context HttpServerRequest request, @Nullable SignIn signIn) {
        ConsoleUser user = identify(signIn);
        if (!user.roles().contains(Roles.VIEWER)) {
            throw new Problem(403, "This token's role does not allow using the console.");
        }
        SessionCookie.of(request).ifPresent(sessions::closeSession);
        Sessions.IssuedSecret session = sessions.openSession(user);
        return Response.ok(Session.of(user, session.secret()))
                .header(HttpHeaders.SET_COOKIE, SessionCookie.setting(request, session))
                .build();
    }

    @DELETE
    @Operation(hidden = true)
    public Response signOut(@Context HttpServerRequest request) {
        SessionCookie.of(request).ifPresent(sessions::closeSession);
        return Response.noContent()
                .header(HttpHeaders.SET_COOKIE, SessionCookie.clearing(request))
                .build();
    }

    private ConsoleUser identify(@Nullable SignIn signIn) {
        if (signIn != null && signIn.link() != null) {
            return sessions.redeemLink(signIn.link())
                    .orElseThrow(() -> new Problem(403, "This link has been used or has expired."));
        }
        if (signIn != null && signIn.token() != null) {
            String token = signIn.token().strip();
            return tokens.identify(token)
                    .map(identity -> ConsoleUser.of(identity, Secrets.hash(token)))
                    .orElseThrow(() -> new Problem(403, "Muster does not know this token."));
        }
        throw Problem.badRequest("Send a link or a token.");
    }
}

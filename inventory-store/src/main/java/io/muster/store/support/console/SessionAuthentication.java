package io.muster.store.support.console;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.quarkus.security.identity.IdentityProviderManager;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.vertx.http.runtime.security.ChallengeData;
import io.quarkus.vertx.http.runtime.security.HttpAuthenticationMechanism;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.HttpException;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Lets a session's cookie stand in for a bearer token. {@link BrowserSecurityFilter} has refused forgeries. */
@Singleton
final class SessionAuthentication implements HttpAuthenticationMechanism {
    private final Sessions sessions;

    SessionAuthentication(Sessions sessions) {
        this.sessions = sessions;
    }

    @Override
    public Uni<SecurityIdentity> authenticate(RoutingContext context, IdentityProviderManager providers) {
        Optional<String> secret = SessionCookie.of(context.request());
        if (secret.isEmpty() || !context.normalizedPath().startsWith("/api/")) {
            return Uni.createFrom().nullItem();
        }
        return Uni.createFrom()
                .completionStage(() -> context.vertx()
                        .executeBlocking(() -> sessions.session(secret.get()), false)
                        .toCompletionStage())
                .chain(user -> Uni.createFrom().optional(user.map(ConsoleUser::identity)))
                // A 401 would send the operator to the sign-in page, which cannot help.
                .onFailure(UnavailableException.class)
                .transform(outage -> new HttpException(503, outage));
    }

    /** The bearer mechanism's challenge serves both. */
    @Override
    public Uni<ChallengeData> getChallenge(RoutingContext context) {
        return Uni.createFrom().nullItem();
    }
}

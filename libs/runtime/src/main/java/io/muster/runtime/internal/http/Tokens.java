package io.muster.runtime.internal.http;

import io.muster.runtime.internal.kafka.CompactedTopics;
import io.muster.runtime.internal.kafka.Table;
import io.muster.schemas.internal.ApiToken;
import io.muster.schemas.internal.ServiceTopics;
import io.quarkus.runtime.Startup;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.runtime.QuarkusPrincipal;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Says whose a bearer token is: one of the two in the configuration, or one that the store has issued. Tokens are
 * looked up by their hash, so the time that takes tells nothing of them.
 */
@Startup
@Singleton
public final class Tokens {
    /** The attribute of an identity that holds its token's hash. */
    public static final String HASH = "muster.token-hash";

    private static final String ADMIN = "admin";
    private static final String SERVICE = "service";
    private static final Map<String, Set<String>> ROLES = Map.of(
            Roles.OPERATOR, Set.of(Roles.OPERATOR, Roles.VIEWER, Roles.RELAY),
            Roles.VIEWER, Set.of(Roles.VIEWER),
            Roles.RELAY, Set.of(Roles.RELAY),
            Roles.JOIN, Set.of(Roles.JOIN),
            Roles.SERVICE, Set.of(Roles.SERVICE));

    private final Map<String, ApiToken> configured = new HashMap<>();
    private final Table<ApiToken> issued;

    Tokens(
            @ConfigProperty(name = "muster.admin-token") Optional<String> adminToken,
            @ConfigProperty(name = "muster.service-token") Optional<String> serviceToken,
            CompactedTopics tables) {
        serviceToken.ifPresent(token -> configure(token, SERVICE, Roles.SERVICE));
        adminToken.ifPresent(token -> configure(token, ADMIN, Roles.OPERATOR));
        issued = tables.table(ServiceTopics.TOKENS);
    }

    /** Whether this is the name of a configured token, which no issued one may share. */
    public static boolean isReserved(String name) {
        return name.equalsIgnoreCase(ADMIN) || name.equalsIgnoreCase(SERVICE);
    }

    public Optional<SecurityIdentity> identify(String token) {
        return identifyHash(Secrets.hash(token));
    }

    /** For a session, which keeps the hash of the token that it came from and ends with that token. */
    public Optional<SecurityIdentity> identifyHash(String hash) {
        return Optional.ofNullable(configured.get(hash))
                .or(() -> issued.get(hash))
                .filter(token -> ROLES.containsKey(token.getRole()))
                .filter(token ->
                        token.getExpiresAt().map(Instant.now()::isBefore).orElse(true))
                .map(token -> QuarkusSecurityIdentity.builder()
                        .setPrincipal(new QuarkusPrincipal(token.getName()))
                        .addRoles(ROLES.get(token.getRole()))
                        .addAttribute(HASH, hash)
                        .build());
    }

    /** Blocks, for a few seconds at most, until this replica knows of every token that is on the topic now. */
    public void catchUp() {
        issued.catchUp()
                .copy()
                .orTimeout(5, TimeUnit.SECONDS)
                .exceptionally(failure -> null)
                .join();
    }

    private void configure(String token, String name, String role) {
        if (!token.isBlank()) {
            configured.put(Secrets.hash(token.strip()), new ApiToken(name, role, null));
        }
    }
}

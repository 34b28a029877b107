package io.muster.runtime.internal.http;

import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.runtime.QuarkusPrincipal;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Says whose a bearer token is. With none configured, every route is closed. */
@Singleton
public final class Tokens {
    private final List<Holder> holders = new ArrayList<>();

    Tokens(
            @ConfigProperty(name = "muster.admin-token") Optional<String> adminToken,
            @ConfigProperty(name = "muster.service-token") Optional<String> serviceToken) {
        adminToken.ifPresent(token -> add(token, "admin", Set.of(Roles.OPERATOR, Roles.VIEWER, Roles.RELAY)));
        serviceToken.ifPresent(token -> add(token, "service", Set.of(Roles.SERVICE)));
    }

    public Optional<SecurityIdentity> identify(String token) {
        return holders.stream()
                .filter(holder -> Secrets.matches(token, holder.hash()))
                .map(Holder::identity)
                .findFirst();
    }

    private void add(String token, String name, Set<String> roles) {
        SecurityIdentity identity = QuarkusSecurityIdentity.builder()
                .setPrincipal(new QuarkusPrincipal(name))
                .addRoles(roles)
                .build();
        holders.add(new Holder(Secrets.hash(token.strip()), identity));
    }

    private record Holder(String hash, SecurityIdentity identity) {}
}

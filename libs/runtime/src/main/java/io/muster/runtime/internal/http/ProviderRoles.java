package io.muster.runtime.internal.http;

import io.quarkus.oidc.AccessTokenCredential;
import io.quarkus.security.identity.AuthenticationRequestContext;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.identity.SecurityIdentityAugmentor;
import io.quarkus.security.runtime.QuarkusPrincipal;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.Set;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Gives the holder of an OpenID Connect token the roles of their groups, and no role that a group merely spells. */
@Singleton
final class ProviderRoles implements SecurityIdentityAugmentor {
    private final Set<String> viewers;
    private final Set<String> operators;
    private final Set<String> relays;

    ProviderRoles(
            @ConfigProperty(name = "muster.oidc.viewers", defaultValue = "muster-viewer") Set<String> viewers,
            @ConfigProperty(name = "muster.oidc.operators", defaultValue = "muster-operator") Set<String> operators,
            @ConfigProperty(name = "muster.oidc.relays", defaultValue = "muster-relay") Set<String> relays) {
        this.viewers = viewers;
        this.operators = operators;
        this.relays = relays;
    }

    @Override
    public Uni<SecurityIdentity> augment(SecurityIdentity identity, AuthenticationRequestContext context) {
        if (identity.getCredential(AccessTokenCredential.class) == null) {
            return Uni.createFrom().item(identity);
        }
        // The prefix keeps a user apart from a token of the same name in the audit log.
        QuarkusSecurityIdentity.Builder user = QuarkusSecurityIdentity.builder()
                .setPrincipal(
                        new QuarkusPrincipal("oidc:" + identity.getPrincipal().getName()));
        boolean operator = isIn(identity, operators);
        if (operator) {
            user.addRole(Roles.OPERATOR);
        }
        if (operator || isIn(identity, viewers)) {
            user.addRole(Roles.VIEWER);
        }
        if (operator || isIn(identity, relays)) {
            user.addRole(Roles.RELAY);
        }
        return Uni.createFrom().item(user.build());
    }

    private static boolean isIn(SecurityIdentity identity, Set<String> groups) {
        return !Collections.disjoint(identity.getRoles(), groups);
    }
}

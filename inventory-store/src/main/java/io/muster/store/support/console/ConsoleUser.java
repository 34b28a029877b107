package io.muster.store.support.console;

import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.runtime.QuarkusPrincipal;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Whom a link or a session stands for.
 *
 * @param tokenHash of the Muster token that it came from, or null when another issuer vouched for them
 */
record ConsoleUser(String name, Set<String> roles, @Nullable String tokenHash) {

    static ConsoleUser of(SecurityIdentity identity, @Nullable String tokenHash) {
        return new ConsoleUser(identity.getPrincipal().getName(), identity.getRoles(), tokenHash);
    }

    SecurityIdentity identity() {
        return QuarkusSecurityIdentity.builder()
                .setPrincipal(new QuarkusPrincipal(name))
                .addRoles(roles)
                .build();
    }
}

package io.muster.gateway.radius;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where the RADIUS server listens, and to whom. With no client it stays off. */
@ConfigMapping(prefix = "muster.radius")
public interface RadiusSettings {
    @WithDefault("0.0.0.0")
    String host();

    @WithDefault("1812")
    int port();

    /** The secret of a client at 127.0.0.1 or ::1, unless one of {@link #clients} names that very address. */
    Optional<String> secret();

    Map<String, Client> clients();

    /** A NAS or a RADIUS proxy, or several that share a secret. */
    interface Client {
        /** Addresses, or ranges such as 192.0.2.0/24. */
        List<String> addresses();

        String secret();

        /** Accepts requests without a Message-Authenticator, which old Windows servers leave out. */
        @WithDefault("false")
        boolean unsigned();

        /** The client has checked whatever password or EAP message its requests carry. */
        @WithDefault("false")
        boolean authenticates();
    }
}

package io.muster.gateway.radius;

import java.util.List;
import java.util.Map;
import java.util.Optional;

record FixedSettings(String host, int port, Optional<String> secret, Map<String, Client> clients)
        implements RadiusSettings {
    record FixedClient(List<String> addresses, String secret, boolean unsigned, boolean authenticates)
            implements Client {}

    /** These, and the one at 127.0.0.1. All have the same secret. */
    static RadiusClients localhostAnd(Map<String, Client> clients) {
        return new RadiusClients(new FixedSettings("127.0.0.1", 0, Optional.of(Packets.SECRET), clients));
    }

    static Client at(String... addresses) {
        return new FixedClient(List.of(addresses), Packets.SECRET, false, false);
    }

    /** It need not sign, and has checked its users. */
    static Client trustedAt(String address) {
        return new FixedClient(List.of(address), Packets.SECRET, true, true);
    }
}

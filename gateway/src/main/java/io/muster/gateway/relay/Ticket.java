package io.muster.gateway.relay;

import io.muster.schemas.internal.Route;
import java.time.Instant;

/** What a request must carry for its reply to come back. */
public record Ticket(String id, Route route, Instant receivedAt) {
    /** The ticket of a request that came over a PT-TLS connection. */
    public Ticket over(String connection) {
        return new Ticket(id, new Route(route.getPartition(), route.getGateway(), connection), receivedAt);
    }
}

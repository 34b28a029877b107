package io.muster.gateway.relay;

import io.muster.schemas.internal.Route;
import java.time.Instant;

/** What a request must carry for its reply to come back. */
public record RequestHeader(String id, Route route, Instant receivedAt) {
    /** The header of a request that came over a PT-TLS connection. */
    public RequestHeader over(String connection) {
        return new RequestHeader(id, new Route(route.getPartition(), route.getGateway(), connection), receivedAt);
    }
}

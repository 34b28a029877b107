package io.muster.gateway.relay;

import io.muster.schemas.internal.Route;
import java.time.Instant;

/** What a request must carry for its reply to come back. */
public record Ticket(String id, Route route, Instant receivedAt) {}

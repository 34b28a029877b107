package io.muster.core.internal.policy;

import java.time.Duration;

/** An entry of the policy's {@code freshness} list: how long the endpoints in scope may go unheard. */
public record Freshness(Scope scope, Duration maxAge) {
    /** A connected endpoint is asked after a part of its age, and needs the rest to answer. */
    public static final Duration SHORTEST_AGE = Duration.ofSeconds(5);

    static final int MAX_ENTRIES = 1000;
}

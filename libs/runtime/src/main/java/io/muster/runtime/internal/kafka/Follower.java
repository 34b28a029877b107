package io.muster.runtime.internal.kafka;

import java.util.concurrent.CompletableFuture;

/** A topic that this replica reads for itself. */
public interface Follower {
    /**
     * Completes when all that was on the topic at the time of the call has been delivered. It costs a round trip to
     * the broker, and completes on a Kafka client's thread, which must not be blocked.
     */
    CompletableFuture<Void> catchUp();
}

package io.muster.gateway.relay;

import io.muster.schemas.internal.Reply;

/** How a request to a validator ended. */
public sealed interface RelayResult {
    /** The validator replied in time. */
    record Answered(Reply reply) implements RelayResult {}

    /** There is no reply, so the endpoint must not be let in. */
    enum Unanswered implements RelayResult {
        DEADLINE("No validator answered in time."),
        OVERLOADED("The server is overloaded."),
        BROKER("The request could not be passed to a validator.");

        private final String reason;

        Unanswered(String reason) {
            this.reason = reason;
        }

        /** A sentence for the endpoint. */
        public String reason() {
            return reason;
        }
    }
}

package io.muster.gateway.broker;

import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What a {@link PostureBroker} wants done, in order. */
public sealed interface Action {
    /** Send a batch to the endpoint. */
    record Send(BatchType type, List<PbMessage> messages) implements Action {}

    /** Ask the validators, and pass their outcomes to {@link PostureBroker#answered}. Input waits until then. */
    record Ask(Optional<SoftwareQuestion> software, Optional<HealthQuestion> health) implements Action {
        /** The bytes that the questions hold. */
        public long size() {
            return software.map(SoftwareQuestion::size).orElse(0L)
                    + health.map(HealthQuestion::size).orElse(0L);
        }
    }

    /** Prompt for another assessment at that time, in place of any earlier reminder. */
    record Remind(Instant time) implements Action {}

    /** End the session. The flag tells a validator's silence from the endpoint's fault. */
    record Close(boolean unanswered, String reason) implements Action {}
}

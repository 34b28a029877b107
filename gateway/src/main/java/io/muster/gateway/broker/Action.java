package io.muster.gateway.broker;

import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import java.time.Instant;
import java.util.List;

/** What a {@link PostureBroker} wants done, in order. */
public sealed interface Action {
    /** Send a batch to the endpoint. */
    record Send(BatchType type, List<PbMessage> messages) implements Action {}

    /** Ask the validators, and pass their results to {@link PostureBroker#answered}. Input waits until then. */
    record Ask(List<Question<?>> questions) implements Action {
        /** The bytes that the questions hold. */
        public long size() {
            return questions.stream().mapToLong(Question::size).sum();
        }
    }

    /** Prompt for another assessment at that time, in place of any earlier reminder. */
    record Remind(Instant time) implements Action {}

    /** End the session. The flag tells a validator's silence from the endpoint's fault. */
    record Close(boolean unanswered, String reason) implements Action {}
}

package io.muster.store.control.validators;

import io.muster.schemas.Topic;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;

/** What becomes of an endpoint that is due to be judged again. */
public sealed interface RejudgeAction {
    /** The request has no route for a reply, since no endpoint awaits one. */
    record Send<T extends SpecificRecord>(Topic<T> topic, String endpoint, T request) implements RejudgeAction {}

    record Postpone(Instant until) implements RejudgeAction {}

    /** There is nothing to judge. */
    record Drop() implements RejudgeAction {}
}

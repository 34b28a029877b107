package io.muster.subscription.stream;

import io.muster.schemas.Verdict;
import org.apache.kafka.streams.processor.api.Record;

/** Turns a verdict into a change event if it differs from the same validator's previous one. */
final class VerdictProcessor extends InputProcessor<Verdict> {
    VerdictProcessor(TaskStates tasks, DeadLetters deadLetters) {
        super(tasks, deadLetters);
    }

    @Override
    Runnable prepare(Record<String, Verdict> record, long offset, TaskState task) {
        checkKey(record, record.value().getEndpoint());
        EndpointUpdate update = EndpointUpdate.of(record.value(), task.endpoints());
        return () -> task.apply(
                update, record.key(), record.timestamp(), subscription -> offset >= subscription.getVerdictsFrom());
    }
}

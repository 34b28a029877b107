package io.muster.subscription.stream;

import io.muster.schemas.internal.Subscription;
import org.apache.kafka.streams.processor.api.Record;

/** Puts a new, changed or deleted subscription in force for this task. */
final class SubscriptionProcessor extends InputProcessor<Subscription> {
    SubscriptionProcessor(TaskStates tasks, DeadLetters deadLetters) {
        super(tasks, deadLetters);
    }

    @Override
    Runnable prepare(Record<String, Subscription> record, long offset, TaskState task) {
        Subscriber subscriber = Subscriber.of(record.value());
        return task.subscribers().isNewer(record.value()) ? () -> task.subscribe(subscriber) : () -> {};
    }
}

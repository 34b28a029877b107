package io.muster.subscription.stream;

import io.muster.schemas.internal.Subscription;
import io.muster.subscription.state.Endpoints;
import io.muster.subscription.state.Transfers;
import io.muster.subscription.webhook.WebhookAssignments;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** One partition's endpoints, subscriptions and unsent events. It caches some of the store, so a task has only one. */
final class TaskState {
    private static final Duration PUNCTUATION_INTERVAL = Duration.ofMillis(10);

    private final ProcessorContext<String, Outgoing> context;
    private final WebhookAssignments webhooks;
    private final CommitPolicy commitPolicy;
    private final Transfers transfers;
    private final Endpoints endpoints;
    private final Subscribers subscribers;
    private final FanOut fanOut;
    private final CurrentState currentState;
    private @Nullable Cancellable punctuation;

    private TaskState(
            ProcessorContext<String, Outgoing> context, WebhookAssignments webhooks, CommitPolicy commitPolicy) {
        KeyValueStore<Bytes, byte[]> store = context.getStateStore(ChangesTopology.STORE);
        this.context = context;
        this.webhooks = webhooks;
        this.commitPolicy = commitPolicy;
        transfers = new Transfers(store);
        endpoints = new Endpoints(store);
        subscribers = new Subscribers(store);
        fanOut = new FanOut(context, store, subscribers);
        currentState = new CurrentState(store, endpoints, fanOut, subscribers);
    }

    /** Reads the task's store, and resumes its webhooks and the work that was left. */
    static TaskState load(
            ProcessorContext<String, Outgoing> context, WebhookAssignments webhooks, CommitPolicy commitPolicy) {
        TaskState task = new TaskState(context, webhooks, commitPolicy);
        webhooks.assign(task, task.subscribers.webhooks());
        task.schedulePunctuation();
        return task;
    }

    Transfers transfers() {
        return transfers;
    }

    Endpoints endpoints() {
        return endpoints;
    }

    Subscribers subscribers() {
        return subscribers;
    }

    Instant now() {
        return Instant.ofEpochMilli(context.currentSystemTimeMs());
    }

    /** Sends the update's events to the subscriptions that had started by its record, and saves the endpoint. */
    void apply(EndpointUpdate update, String endpoint, long publishedMillis, Predicate<Subscription> started) {
        if (!update.events().isEmpty()) {
            List<Subscriber> audience = subscribers.of(endpoint, started);
            currentState.beforeChange(endpoint, audience, now());
            fanOut.send(update.events(), audience);
            if (commitPolicy.isQuiet(publishedMillis, context.currentSystemTimeMs())) {
                context.commit();
            }
        }
        update.save().run();
        schedulePunctuation();
    }

    void subscribe(Subscriber subscriber) {
        Subscription subscription = subscriber.subscription();
        if (subscription.getWithState()
                && !subscription.getDeleted()
                && subscribers.find(subscriber.id()).isEmpty()) {
            currentState.begin(subscriber);
        }
        subscribers.put(subscriber);
        webhooks.assign(this, subscribers.webhooks());
        // The store answers its caller once this offset is committed.
        context.commit();
        schedulePunctuation();
    }

    void close() {
        webhooks.assign(this, List.of());
        cancelPunctuation();
    }

    /** Only while there is work: every punctuation makes Streams commit a transaction. */
    private void schedulePunctuation() {
        if (fanOut.isIdle() && currentState.isIdle()) {
            cancelPunctuation();
        } else if (punctuation == null) {
            punctuation = context.schedule(PUNCTUATION_INTERVAL, PunctuationType.WALL_CLOCK_TIME, time -> {
                fanOut.drain();
                currentState.advance(now());
                schedulePunctuation();
            });
        }
    }

    private void cancelPunctuation() {
        if (punctuation != null) {
            punctuation.cancel();
            punctuation = null;
        }
    }
}

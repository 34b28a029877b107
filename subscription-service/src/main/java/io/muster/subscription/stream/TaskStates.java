package io.muster.subscription.stream;

import io.muster.subscription.webhook.WebhookAssignments;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * Gives all processors of a task the same {@link TaskState}. Streams hands them one context, and opens and closes them
 * together. A task's ID would not do as the key, since a thread may still hold a task that has moved to another.
 */
final class TaskStates {
    private final Map<ProcessorContext<String, Outgoing>, TaskState> open = new ConcurrentHashMap<>();
    private final CommitPolicy commitPolicy = new CommitPolicy();
    private final WebhookAssignments webhooks;

    TaskStates(WebhookAssignments webhooks) {
        this.webhooks = webhooks;
    }

    TaskState open(ProcessorContext<String, Outgoing> context) {
        return open.computeIfAbsent(context, unused -> TaskState.load(context, webhooks, commitPolicy));
    }

    void close(ProcessorContext<String, Outgoing> context) {
        TaskState task = open.remove(context);
        if (task != null) {
            task.close();
        }
    }
}

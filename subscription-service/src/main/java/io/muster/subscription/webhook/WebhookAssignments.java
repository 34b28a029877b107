package io.muster.subscription.webhook;

import io.muster.schemas.internal.Subscription;
import java.util.List;

/** Webhooks follow the stream's tasks from instance to instance, and need no consumer group of their own. */
public interface WebhookAssignments {
    /** Replaces the webhooks that this instance delivers on a task's behalf. It never blocks. */
    void assign(Object task, List<Subscription> webhooks);
}

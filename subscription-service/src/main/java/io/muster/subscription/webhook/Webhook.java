package io.muster.subscription.webhook;

import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.WebhookStatus;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jboss.logging.Logger;

/** One webhook at work. The reader's thread adds messages, and each answer from the receiver sends the next. */
final class Webhook {
    private static final Logger LOG = Logger.getLogger(Webhook.class);

    /** Kafka limits an offset's metadata to 4,096 characters. */
    private static final int MAX_ERROR = 300;

    private final Subscription subscription;
    private final Sender sender;
    private final Backlog backlog =
            new Backlog(() -> ThreadLocalRandom.current().nextDouble());
    private final WebhookStatus.Builder status;
    private boolean stopped;

    Webhook(Subscription subscription, Progress start, Sender sender) {
        this.subscription = subscription;
        this.sender = sender;
        this.status = WebhookStatus.newBuilder(start.status()).setReadTo(start.offset());
    }

    Subscription subscription() {
        return subscription;
    }

    /** Takes the message unless the backlog is full. */
    synchronized boolean offer(Message message) {
        if (backlog.isFull()) {
            return false;
        }
        backlog.add(message);
        return true;
    }

    /** The reader's position, which also moves past transaction markers. */
    synchronized void readTo(long offset) {
        status.setReadTo(offset);
    }

    synchronized boolean wantsMore() {
        return backlog.isHalfEmpty();
    }

    synchronized void stop() {
        stopped = true;
    }

    synchronized Progress progress() {
        status.setPending(backlog.size())
                .setOldestPendingAt(backlog.oldest().map(Message::time).orElse(null))
                .setFailing(backlog.isFailing());
        return new Progress(backlog.oldest().map(Message::offset).orElse(status.getReadTo()), status.build());
    }

    /** Sends what is due. */
    void sendDue() {
        for (Message message : due()) {
            sender.send(subscription, message)
                    .thenAccept(result -> {
                        settle(message, result);
                        sendDue();
                    })
                    .exceptionally(failure -> {
                        LOG.errorf(failure, "Webhook %s could not go on", subscription.getName());
                        return null;
                    });
        }
    }

    private synchronized List<Message> due() {
        return stopped || status.getGone() ? List.of() : backlog.take(Instant.now());
    }

    private synchronized void settle(Message message, DeliveryResult result) {
        Instant now = Instant.now();
        if (result instanceof DeliveryResult.Failed failed) {
            if (!backlog.isFailing()) {
                LOG.warnf("Webhook %s is failing and will be retried; the API shows why", subscription.getName());
            }
            backlog.failed(message, now, failed.retryAfter());
            String cause = failed.cause();
            status.setLastError(cause.substring(0, Math.min(cause.length(), MAX_ERROR)))
                    .setLastErrorAt(now);
        } else if (result instanceof DeliveryResult.Gone) {
            status.setGone(true)
                    .setLastError("HTTP 410; a replay starts delivery again")
                    .setLastErrorAt(now);
        } else {
            backlog.delivered(message);
            status.setLastDeliveredAt(now);
        }
    }
}

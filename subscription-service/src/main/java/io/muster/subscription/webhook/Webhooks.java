package io.muster.subscription.webhook;

import io.muster.core.internal.subscription.WebhookTargets;
import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.SubscriptionTopics;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Runs this instance's webhooks on one thread. While there are none, it has no Kafka consumer and sleeps. */
@Singleton
public final class Webhooks implements WebhookAssignments {
    private static final Logger LOG = Logger.getLogger(Webhooks.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(15);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);

    private static final Map<String, Object> CONSUMER = Map.of(
            ConsumerConfig.GROUP_ID_CONFIG,
            SubscriptionTopics.WEBHOOKS_GROUP,
            // A topic that is added or resumed waits for the fetch that is under way.
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            100,
            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
            128 << 10);

    private final KafkaClients kafka;
    private final WebhookTargets targets;
    private final Optional<String> key;
    private final Map<Object, List<Subscription>> byTask = new ConcurrentHashMap<>();
    private final Thread thread = new Thread(this::run, "muster-webhooks");
    private volatile boolean closed;

    Webhooks(
            KafkaClients kafka,
            @ConfigProperty(name = "muster.webhooks.allow") Optional<List<String>> allowed,
            @ConfigProperty(name = "muster.webhooks.key") Optional<String> key) {
        this.kafka = kafka;
        this.targets = WebhookTargets.of(allowed.orElse(List.of()));
        this.key = key;
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void assign(Object task, List<Subscription> webhooks) {
        if (webhooks.isEmpty()) {
            byTask.remove(task);
        } else {
            byTask.put(task, webhooks);
            LockSupport.unpark(thread);
        }
    }

    @PreDestroy
    void close() throws InterruptedException {
        closed = true;
        LockSupport.unpark(thread);
        thread.join(3_000);
    }

    private void run() {
        Sender sender = null;
        while (!closed) {
            if (byTask.isEmpty()) {
                LockSupport.park(this);
                continue;
            }
            sender = sender == null ? new Sender(targets, key, TIMEOUT) : sender;
            try (Dispatcher dispatcher = new Dispatcher(kafka.consumer(CONSUMER), kafka.admin(), sender)) {
                while (!closed && !byTask.isEmpty()) {
                    dispatcher.poll(assigned());
                }
            } catch (RuntimeException e) {
                LOG.error("Webhook delivery failed, and starts again from its committed offsets", e);
                LockSupport.parkNanos(AFTER_FAILURE.toNanos());
            }
        }
    }

    private Map<String, Subscription> assigned() {
        Map<String, Subscription> byTopic = new HashMap<>();
        byTask.values().forEach(webhooks -> webhooks.forEach(webhook -> byTopic.put(webhook.getTopic(), webhook)));
        return byTopic;
    }
}

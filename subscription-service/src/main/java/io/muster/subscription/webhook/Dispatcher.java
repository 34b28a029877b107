package io.muster.subscription.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.core.internal.subscription.CloudEvents;
import io.muster.protocol.Bytes;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.WebhookOffsets;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.Header;
import org.jboss.logging.Logger;

/**
 * Feeds all webhooks from one consumer. It waits for no receiver: the topic of a webhook with a full backlog is paused,
 * and the rest of its events stay in Kafka.
 */
final class Dispatcher implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Dispatcher.class);
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration COMMIT_EVERY = Duration.ofMillis(250);

    /** The broker forgets an offset that is not committed again within a week. */
    private static final Duration RENEW_EVERY = Duration.ofHours(1);

    private final Consumer<String, byte[]> consumer;
    private final Admin admin;
    private final Sender sender;
    private final Map<Subscription, CompletableFuture<Progress>> starting = new HashMap<>();
    private final Map<TopicPartition, Webhook> running = new HashMap<>();
    private final Map<TopicPartition, Progress> committed = new HashMap<>();
    private Map<String, Subscription> wanted = Map.of();
    private Instant nextCommit = Instant.MIN;
    private Instant nextRenewal = Instant.MIN;

    Dispatcher(Consumer<String, byte[]> consumer, Admin admin, Sender sender) {
        this.consumer = consumer;
        this.admin = admin;
        this.sender = sender;
    }

    /** Blocks for at most a moment. The webhooks are by topic. */
    void poll(Map<String, Subscription> webhooks) {
        if (!webhooks.equals(wanted)) {
            reassign(webhooks);
        }
        startReady();
        if (Instant.now().isAfter(nextCommit)) {
            nextCommit = Instant.now().plus(COMMIT_EVERY);
            commit();
            retryFailedStarts();
        }
        if (running.isEmpty()) {
            LockSupport.parkNanos(POLL.toNanos());
            return;
        }
        ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
        Set<TopicPartition> paused = consumer.paused();
        running.forEach((partition, webhook) -> {
            feed(partition, webhook, records.records(partition));
            if (paused.contains(partition) && webhook.wantsMore()) {
                consumer.resume(List.of(partition));
            }
            webhook.sendDue();
        });
    }

    @Override
    public void close() {
        try {
            commit();
        } finally {
            running.values().forEach(Webhook::stop);
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
        }
    }

    private void reassign(Map<String, Subscription> webhooks) {
        Set<Subscription> added = new HashSet<>(webhooks.values());
        added.removeAll(new HashSet<>(wanted.values()));
        wanted = webhooks;
        starting.keySet().removeIf(subscription -> !isWanted(subscription));
        added.forEach(subscription -> starting.put(subscription, Progress.resume(admin, subscription)));
        running.values().stream()
                .filter(webhook -> !isWanted(webhook.subscription()))
                .forEach(Webhook::stop);
        if (running.values().removeIf(webhook -> !isWanted(webhook.subscription()))) {
            committed.keySet().retainAll(running.keySet());
            consumer.assign(Set.copyOf(running.keySet()));
        }
    }

    private boolean isWanted(Subscription subscription) {
        return subscription.equals(wanted.get(subscription.getTopic()));
    }

    private void startReady() {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        starting.entrySet().removeIf(entry -> {
            if (!entry.getValue().isDone() || entry.getValue().isCompletedExceptionally()) {
                return false;
            }
            Progress start = entry.getValue().join();
            TopicPartition partition = WebhookOffsets.partition(entry.getKey().getTopic());
            running.put(partition, new Webhook(entry.getKey(), start, sender));
            offsets.put(partition, start.offset());
            return true;
        });
        if (!offsets.isEmpty()) {
            consumer.assign(Set.copyOf(running.keySet()));
            offsets.forEach(consumer::seek);
        }
    }

    private void retryFailedStarts() {
        starting.replaceAll((subscription, start) ->
                start.isCompletedExceptionally() ? Progress.resume(admin, subscription) : start);
    }

    private void feed(TopicPartition partition, Webhook webhook, List<ConsumerRecord<String, byte[]>> records) {
        for (ConsumerRecord<String, byte[]> record : records) {
            Header id = record.headers().lastHeader(CloudEvents.ID_HEADER);
            if (id == null || id.value() == null || record.key() == null || record.value() == null) {
                LOG.warnf(
                        "Skipped a record that Muster did not write: topic=%s offset=%d",
                        record.topic(), record.offset());
            } else if (!webhook.offer(new Message(
                    record.offset(),
                    new String(id.value(), UTF_8),
                    record.key(),
                    Instant.ofEpochMilli(record.timestamp()),
                    Bytes.wrap(record.value())))) {
                consumer.seek(partition, record.offset());
                consumer.pause(List.of(partition));
                break;
            }
        }
        try {
            webhook.readTo(consumer.position(partition, Duration.ZERO));
        } catch (TimeoutException e) {
            LOG.debugf("The position on %s is being reset or checked", partition);
        }
    }

    private void commit() {
        if (Instant.now().isAfter(nextRenewal)) {
            nextRenewal = Instant.now().plus(RENEW_EVERY);
            committed.clear();
        }
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        running.forEach((partition, webhook) -> {
            Progress progress = webhook.progress();
            if (!progress.equals(committed.put(partition, progress))) {
                offsets.put(partition, progress.toCommit());
            }
        });
        if (!offsets.isEmpty()) {
            consumer.commitAsync(offsets, (done, failure) -> {
                if (failure != null) {
                    committed.keySet().removeAll(offsets.keySet());
                }
            });
        }
    }
}

package io.muster.subscription.webhook;

import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.SubscriptionTopics;
import io.muster.schemas.internal.WebhookOffsets;
import io.muster.schemas.internal.WebhookStatus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** How far a webhook has got: everything before the offset is delivered. */
record Progress(long offset, WebhookStatus status) {
    static Progress none(Subscription subscription) {
        return new Progress(
                0,
                WebhookStatus.newBuilder()
                        .setSubscription(subscription.getId())
                        .setRevision(-1)
                        .build());
    }

    /** Where the webhook goes on: at its committed offset, or earlier if a replay was asked for since. */
    static CompletableFuture<Progress> resume(Admin admin, Subscription subscription) {
        TopicPartition partition = WebhookOffsets.partition(subscription.getTopic());
        return admin.listConsumerGroupOffsets(Map.of(
                        SubscriptionTopics.WEBHOOKS_GROUP,
                        new ListConsumerGroupOffsetsSpec().topicPartitions(List.of(partition))))
                .partitionsToOffsetAndMetadata()
                .toCompletionStage()
                .toCompletableFuture()
                .thenApply(offsets -> Optional.ofNullable(offsets.get(partition))
                        .flatMap(offset -> WebhookOffsets.status(offset, subscription.getId())
                                .map(status -> new Progress(offset.offset(), status)))
                        .orElseGet(() -> none(subscription)))
                .thenCompose(committed -> committed.catchUpWith(admin, subscription, partition));
    }

    OffsetAndMetadata toCommit() {
        return WebhookOffsets.commit(offset, status);
    }

    private CompletableFuture<Progress> catchUpWith(Admin admin, Subscription subscription, TopicPartition partition) {
        if (status.getRevision() >= subscription.getRevision()) {
            return CompletableFuture.completedFuture(this);
        }
        WebhookStatus revised = WebhookStatus.newBuilder(status)
                .setRevision(subscription.getRevision())
                .setGone(false)
                .build();
        if (subscription.getReplayFrom().isEmpty()) {
            return CompletableFuture.completedFuture(new Progress(offset, revised));
        }
        OffsetSpec from =
                OffsetSpec.forTimestamp(subscription.getReplayFrom().get().toEpochMilli());
        // A replay only goes back: what is still undelivered stays due. Kafka answers -1 when nothing is that new.
        return admin.listOffsets(Map.of(partition, from))
                .partitionResult(partition)
                .toCompletionStage()
                .toCompletableFuture()
                .thenApply(
                        found -> new Progress(found.offset() < 0 ? offset : Math.min(offset, found.offset()), revised));
    }
}

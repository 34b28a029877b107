package io.muster.store.control.subscriptions;

import io.muster.runtime.internal.http.Roles;
import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.SubscriptionTopics;
import io.muster.schemas.internal.WebhookOffsets;
import io.muster.schemas.internal.WebhookStatus;
import io.muster.store.control.subscriptions.StoredSubscription.Phase;
import io.quarkus.security.identity.SecurityIdentity;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Shows subscriptions to the current caller, with what the broker knows of their webhooks. */
@Singleton
final class Views {
    private static final Logger LOG = Logger.getLogger(Views.class);

    private final Offsets offsets;
    private final SecurityIdentity caller;

    Views(Offsets offsets, SecurityIdentity caller) {
        this.offsets = offsets;
        this.caller = caller;
    }

    List<SubscriptionView> of(List<StoredSubscription> rows) {
        Map<String, Delivery> deliveries = deliveries(rows);
        return rows.stream()
                .map(row -> view(row, deliveries.get(row.name()), null))
                .toList();
    }

    /** The broker is not asked, so that nothing can come between the caller and its secret. */
    SubscriptionView ofNew(StoredSubscription row, @Nullable String secret) {
        return view(row, secret == null ? null : new Delivery(untried(row.definition()), 0), secret);
    }

    private SubscriptionView view(StoredSubscription row, @Nullable Delivery delivery, @Nullable String secret) {
        Subscription definition = row.definition();
        return new SubscriptionView(
                row.name(),
                definition.getTopic(),
                definition.getFormat().name().toLowerCase(Locale.ROOT),
                definition.getWithState() ? "current" : "now",
                new SubscriptionRequest.Filter(
                        List.copyOf(definition.getTypes()),
                        List.copyOf(definition.getEndpoints()),
                        List.copyOf(definition.getSoftware())),
                definition.getDeleted() ? "deleting" : row.phase() == Phase.IN_FORCE ? "active" : "pending",
                row.createdAt(),
                row.createdBy(),
                delivery == null ? null : delivery.lag(),
                definition
                        .getWebhookUrl()
                        .map(url -> webhook(definition, shown(url), delivery, secret))
                        .orElse(null));
    }

    private static SubscriptionView.Webhook webhook(
            Subscription definition, String url, @Nullable Delivery delivery, @Nullable String secret) {
        if (delivery == null) {
            return new SubscriptionView.Webhook(url, secret, "unknown", null, null, null, null);
        }
        WebhookStatus status = delivery.status();
        boolean gone = status.getGone() && status.getRevision() == definition.getRevision();
        return new SubscriptionView.Webhook(
                url,
                secret,
                gone ? "gone" : status.getFailing() ? "failing" : "ok",
                status.getLastError().orElse(null),
                status.getLastErrorAt().orElse(null),
                status.getLastDeliveredAt().orElse(null),
                status.getOldestPendingAt().orElse(null));
    }

    /** Many receivers take their credential in the path or the query. */
    private String shown(String url) {
        URI target = URI.create(url);
        return caller.hasRole(Roles.OPERATOR) ? url : target.getScheme() + "://" + target.getRawAuthority();
    }

    /** By name. Empty while the broker is away, which is no reason to hide the subscriptions. */
    private Map<String, Delivery> deliveries(List<StoredSubscription> rows) {
        Map<TopicPartition, Subscription> webhooks = new HashMap<>();
        rows.stream()
                .map(StoredSubscription::definition)
                .filter(definition -> definition.getWebhookUrl().isPresent() && !definition.getDeleted())
                .forEach(definition -> webhooks.put(WebhookOffsets.partition(definition.getTopic()), definition));
        Map<String, Delivery> deliveries = new HashMap<>();
        if (webhooks.isEmpty()) {
            return deliveries;
        }
        try {
            Map<TopicPartition, OffsetAndMetadata> committed =
                    offsets.committed(SubscriptionTopics.WEBHOOKS_GROUP, webhooks.keySet());
            Map<TopicPartition, Long> ends = offsets.ends(webhooks.keySet());
            webhooks.forEach((partition, definition) -> {
                WebhookStatus status = Optional.ofNullable(committed.get(partition))
                        .flatMap(offset -> WebhookOffsets.status(offset, definition.getId()))
                        .orElseGet(() -> untried(definition));
                long unread = Math.max(0, ends.getOrDefault(partition, 0L) - status.getReadTo());
                deliveries.put(definition.getName(), new Delivery(status, status.getPending() + unread));
            });
        } catch (UnavailableException e) {
            LOG.warnf("The webhooks' progress is unknown: cause=%s", e.getMessage());
        }
        return deliveries;
    }

    private static WebhookStatus untried(Subscription definition) {
        return WebhookStatus.newBuilder()
                .setSubscription(definition.getId())
                .setRevision(definition.getRevision())
                .build();
    }

    private record Delivery(WebhookStatus status, long lag) {}
}

package io.muster.store.control.subscriptions;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A subscription as the API shows it. */
@Schema(name = "Subscription")
public record SubscriptionView(
        String name,
        String topic,
        @Schema(enumeration = {"json", "avro"}) String format,
        @Schema(enumeration = {"now", "current"}) String start,
        SubscriptionRequest.Filter filter,

        @Schema(enumeration = {"active", "pending", "deleting"})
        String state,

        Instant createdAt,
        String createdBy,

        @Schema(description = "About how many events wait for the webhook.") @Nullable
        Long lag,

        @Nullable Webhook webhook) {

    public record Webhook(
            @Schema(description = "A viewer sees only the scheme, host and port.")
            String url,

            @Schema(description = "Shown once, at creation.") @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String secret,

            @Schema(enumeration = {"ok", "failing", "gone", "unknown"})
            String status,

            @Nullable String lastError,
            @Nullable Instant lastErrorAt,
            @Nullable Instant lastDeliveredAt,
            @Nullable Instant oldestPendingAt) {}
}

package io.muster.subscription.webhook;

import java.time.Duration;

/** What came of one attempt (Standard Webhooks 1.0.0, "Delivery success and failure"). */
sealed interface DeliveryResult {
    record Delivered() implements DeliveryResult {}

    record Failed(String cause, Duration retryAfter) implements DeliveryResult {}

    /** The receiver wants no more. */
    record Gone() implements DeliveryResult {}
}

package io.muster.protocol.swima;

import io.muster.protocol.Bytes;

/** A PA-TNC Error attribute as SWIMA uses it (RFC 8412 section 5.15). Only collectors send one. */
public sealed interface CollectorError extends SwimaAttribute {
    /** SWIMA_ERROR: a fatal error that no other code covers. */
    record Failed(long requestId, String description) implements CollectorError {}

    /** SWIMA_SUBSCRIPTION_DENIED_ERROR. */
    record SubscriptionDenied(long requestId, String description) implements CollectorError {}

    /** SWIMA_RESPONSE_TOO_LARGE_ERROR. */
    record ResponseTooLarge(long requestId, long maximumSize, String description) implements CollectorError {}

    /** SWIMA_SUBSCRIPTION_FULFILLMENT_ERROR, which ends the subscription. Its cause is never of this same kind. */
    record FulfillmentFailed(long subscriptionId, CollectorError cause) implements CollectorError {
        public FulfillmentFailed {
            if (cause instanceof FulfillmentFailed) {
                throw new IllegalArgumentException("A fulfillment error cannot be the cause of another");
            }
        }
    }

    /** SWIMA_SUBSCRIPTION_ID_REUSE_ERROR. The subscription stays. */
    record SubscriptionIdReuse(long requestId, String description) implements CollectorError {}

    /** An error that the dialect does not define, such as those of PA-TNC itself (RFC 5792 section 4.2.8). */
    record Other(int vendor, long code, Bytes information) implements CollectorError {}
}

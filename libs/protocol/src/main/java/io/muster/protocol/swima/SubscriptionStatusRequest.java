package io.muster.protocol.swima;

/** Asks for the validator's active subscriptions (RFC 8412 section 5.11). */
public record SubscriptionStatusRequest() implements SwimaAttribute {}

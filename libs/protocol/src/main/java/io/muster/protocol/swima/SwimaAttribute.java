package io.muster.protocol.swima;

/** An attribute of the SWIMA exchange. A {@link Dialect} turns it into bytes and back. */
public sealed interface SwimaAttribute
        permits SoftwareRequest,
                SoftwareResponse,
                SubscriptionStatusRequest,
                SubscriptionStatusResponse,
                SourceMetadataRequest,
                SourceMetadataResponse,
                CollectorError {}

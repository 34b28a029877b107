package io.muster.protocol.swima;

import java.util.List;

/** The establishing request of each active subscription (RFC 8412 section 5.12). */
public record SubscriptionStatusResponse(List<SoftwareRequest> subscriptions) implements SwimaAttribute {
    public SubscriptionStatusResponse {
        subscriptions = List.copyOf(subscriptions);
    }
}

package io.muster.schemas.internal;

import io.muster.schemas.Codec;
import java.util.Base64;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;

/** A webhook's status rides on its committed offset, so the two agree and go away with the topic. */
public final class WebhookOffsets {
    private static final Codec<WebhookStatus> CODEC = Codec.of(WebhookStatus.class);

    private WebhookOffsets() {}

    /** A webhook's topic has one partition. */
    public static TopicPartition partition(String topic) {
        return new TopicPartition(topic, 0);
    }

    public static OffsetAndMetadata commit(long offset, WebhookStatus status) {
        return new OffsetAndMetadata(offset, Base64.getEncoder().encodeToString(CODEC.encode(status)));
    }

    /**
     * Empty if another tool committed the offset, or an earlier subscription of the same name.
     *
     * @throws NewerSchemaException if a newer release committed it, so that the webhook does not start over
     */
    public static Optional<WebhookStatus> status(OffsetAndMetadata committed, String subscriptionId) {
        try {
            return Optional.of(CODEC.decode(Base64.getDecoder().decode(committed.metadata())))
                    .filter(status -> status.getSubscription().equals(subscriptionId));
        } catch (NewerSchemaException e) {
            throw e;
        } catch (IllegalArgumentException | SerializationException e) {
            return Optional.empty();
        }
    }
}

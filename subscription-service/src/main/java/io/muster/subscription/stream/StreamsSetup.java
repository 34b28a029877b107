package io.muster.subscription.stream;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.schemas.internal.NewerSchemaException;
import io.muster.subscription.webhook.Webhooks;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;

/** What the Kafka Streams extension needs to run the topology. */
@Singleton
final class StreamsSetup {
    /** Streams fails on a missing input, and the topics exist once there are clients. */
    @Produces
    @Singleton
    Topology topology(KafkaClients topicsExist, Webhooks webhooks, MeterRegistry metrics) {
        return ChangesTopology.build(webhooks, metrics);
    }

    /**
     * A bad record never gets this far, so the cause mostly lies with the broker or the disk, and may pass. But a replica
     * that is too old for its input or its state stops, so that its tasks move to a newer one.
     */
    @Produces
    @Singleton
    StreamsUncaughtExceptionHandler afterFailure() {
        return failure -> NewerSchemaException.caused(failure)
                ? StreamThreadExceptionResponse.SHUTDOWN_CLIENT
                : StreamThreadExceptionResponse.REPLACE_THREAD;
    }
}

package io.muster.gateway.relay;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.runtime.internal.kafka.PlainConsumers;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.internal.Route;
import io.muster.schemas.internal.ServiceTopics;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.UUID;

/** Connects the relay to the broker. */
@Singleton
final class KafkaRelay {
    /**
     * A replica reads one partition of the replies, picked at random. Replicas that pick the same one skip each other's
     * replies, so they need no coordination and their number has no limit.
     */
    @Produces
    @Singleton
    @Startup
    Relay relay(
            KafkaClients clients,
            Publisher publisher,
            PlainConsumers consumers,
            RelaySettings settings,
            MeterRegistry metrics) {
        UUID replica = UUID.randomUUID();
        int partition = Math.floorMod(replica.hashCode(), clients.partitions(ServiceTopics.REPLIES));
        Route route = Route.newBuilder()
                .setPartition(partition)
                .setGateway(replica.toString())
                .build();
        Relay relay = new Relay(route, publisher.plain()::send, settings, metrics);
        consumers.tail(ServiceTopics.REPLIES, partition, replies -> replies.forEach(relay::deliver));
        return relay;
    }

    void close(@Disposes Relay relay) {
        relay.close();
    }
}

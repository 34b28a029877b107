package io.muster.gateway.relay;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.runtime.internal.kafka.Channels;
import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.Route;
import io.muster.schemas.internal.ServiceTopics;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Connects the relay to the broker. */
@Singleton
final class KafkaRelay {
    private static final String REPLIES = "gateway-replies";

    private final Relay relay;

    KafkaRelay(Route route, Publisher publisher, RelaySettings settings, MeterRegistry metrics) {
        relay = new Relay(route, publisher::send, settings, metrics);
    }

    /**
     * A replica reads one partition of the replies, picked at random. Replicas that pick the same one skip each other's
     * replies, so they need no coordination and their number has no limit.
     */
    @Produces
    @Singleton
    static Route route(KafkaClients clients) {
        UUID replica = UUID.randomUUID();
        return Route.newBuilder()
                .setPartition(Math.floorMod(replica.hashCode(), clients.partitions(ServiceTopics.REPLIES)))
                .setGateway(replica.toString())
                .build();
    }

    @Produces
    @Singleton
    @Identifier(REPLIES)
    static Map<String, Object> replySettings(KafkaClients clients, Route route) {
        return clients.fromNowOn(ServiceTopics.REPLIES, IntStream.of(route.getPartition()));
    }

    @Produces
    @Singleton
    Validators validators() {
        return relay;
    }

    @Incoming(REPLIES)
    @Blocking(Channels.WORKERS)
    void deliver(List<Reply> replies) {
        replies.forEach(relay::deliver);
    }

    @PreDestroy
    void close() {
        relay.close();
    }
}

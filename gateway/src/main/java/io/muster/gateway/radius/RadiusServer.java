package io.muster.gateway.radius;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.muster.gateway.relay.Validators;
import io.muster.protocol.Bytes;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.datagram.DatagramSocket;
import io.vertx.core.datagram.DatagramSocketOptions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import org.jboss.logging.Logger;

/** Puts the responder on a UDP socket, and counts and logs what it does. */
@Singleton
final class RadiusServer {
    private static final Logger LOG = Logger.getLogger(RadiusServer.class);
    /** Room for a burst in the kernel. Without it Vert.x would also cut datagrams at 2 KiB. */
    private static final int RECEIVE_BUFFER_BYTES = 1 << 20;
    /** Anyone can send datagrams, so each cause of discarding them is logged only this often. */
    private static final Duration LOG_EVERY = Duration.ofSeconds(10);

    void start(
            @Observes StartupEvent event,
            Vertx vertx,
            RadiusSettings settings,
            Validators validators,
            MeterRegistry metrics) {
        RadiusClients clients = new RadiusClients(settings);
        if (clients.isEmpty()) {
            LOG.info("RADIUS is off: no client is configured under muster.radius");
            return;
        }
        String address = settings.host() + ":" + settings.port();
        try {
            vertx.deployVerticle(new Listener(settings, clients, validators, metrics))
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw new IllegalStateException("Cannot listen for RADIUS on " + address + ": " + e.getMessage(), e);
        }
        LOG.infof("Listening for RADIUS: address=%s", address);
    }

    /** As a verticle it has an event loop to stay on, and Vert.x closes its socket. */
    private static final class Listener extends AbstractVerticle {
        private final RadiusSettings settings;
        private final RadiusClients clients;
        private final Validators validators;
        private final MeterRegistry metrics;

        Listener(RadiusSettings settings, RadiusClients clients, Validators validators, MeterRegistry metrics) {
            this.settings = settings;
            this.clients = clients;
            this.validators = validators;
            this.metrics = metrics;
        }

        @Override
        public void start(Promise<Void> started) {
            DatagramSocket socket = vertx.createDatagramSocket(new DatagramSocketOptions()
                    .setIpV6(settings.host().contains(":"))
                    .setReceiveBufferSize(RECEIVE_BUFFER_BYTES));
            RadiusResponder responder = new RadiusResponder(
                    clients,
                    validators,
                    new RecentRequests(System::nanoTime),
                    new SocketWire(socket, metrics),
                    task -> context.runOnContext(unused -> task.run()));
            socket.handler(packet -> responder.receive(
                    new Peer(packet.sender().hostAddress(), packet.sender().port()),
                    packet.data().getBytes()));
            socket.listen(settings.port(), settings.host()).<Void>mapEmpty().onComplete(started);
        }
    }

    private static final class SocketWire implements RadiusResponder.Wire {
        private final DatagramSocket socket;
        private final Counter accepts;
        private final Counter rejects;
        private final Counter retransmissions;
        private final Map<Discard, Counter> discards = new EnumMap<>(Discard.class);
        private final Map<Discard, Long> lastLogged = new EnumMap<>(Discard.class);

        SocketWire(DatagramSocket socket, MeterRegistry metrics) {
            this.socket = socket;
            accepts = metrics.counter("muster.radius.replies", "code", "accept");
            rejects = metrics.counter("muster.radius.replies", "code", "reject");
            retransmissions = metrics.counter("muster.radius.retransmissions");
            for (Discard cause : Discard.values()) {
                discards.put(cause, metrics.counter("muster.radius.discards", "cause", cause.label()));
            }
        }

        @Override
        public void send(Peer peer, Bytes packet) {
            (packet.get(0) == Response.ACCESS_ACCEPT ? accepts : rejects).increment();
            socket.send(Buffer.buffer(packet.toArray()), peer.port(), peer.host())
                    .onFailure(e -> LOG.debugf("A RADIUS reply was not sent: to=%s cause=%s", peer.host(), e));
        }

        @Override
        public void repeated() {
            retransmissions.increment();
        }

        @Override
        public void discarded(Peer peer, Discard cause) {
            Objects.requireNonNull(discards.get(cause)).increment();
            long now = System.nanoTime();
            Long last = lastLogged.get(cause);
            if (last == null || now - last > LOG_EVERY.toNanos()) {
                lastLogged.put(cause, now);
                LOG.warnf("Ignored a RADIUS packet: from=%s cause=\"%s\"", peer.host(), cause.meaning());
            }
        }
    }
}

package io.muster.gateway.radius;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.muster.gateway.relay.Validators;
import io.muster.protocol.Bytes;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Puts the responder on a UDP socket, and counts and logs what it does. */
@Singleton
final class RadiusServer {
    private static final Logger LOG = Logger.getLogger(RadiusServer.class);
    /** Anyone can send datagrams, so each cause of discarding them is logged only this often. */
    private static final Duration LOG_EVERY = Duration.ofSeconds(10);

    private volatile @Nullable UdpSocket socket;

    void start(@Observes StartupEvent event, RadiusSettings settings, Validators validators, MeterRegistry metrics) {
        RadiusClients clients = new RadiusClients(settings);
        if (clients.isEmpty()) {
            LOG.info("RADIUS is off: no client is configured under muster.radius");
            return;
        }
        UdpSocket udp = new UdpSocket(settings.host());
        RadiusResponder responder = new RadiusResponder(
                clients, validators, new RecentRequests(System::nanoTime), new SocketSender(udp, metrics), udp);
        udp.listen(settings.port(), RadiusCodec.MAX_LENGTH, responder::receive);
        socket = udp;
        LOG.infof("Listening for RADIUS: address=%s:%d", settings.host(), settings.port());
    }

    /** Late, so that it answers for as long as the PT-TLS connections drain. */
    @PreDestroy
    void stop() {
        UdpSocket open = socket;
        if (open != null) {
            open.close();
        }
    }

    private static final class SocketSender implements RadiusResponder.DatagramSender {
        private final UdpSocket socket;
        private final Counter accepts;
        private final Counter rejects;
        private final Counter retransmissions;
        private final Map<Discard, Counter> discards = new EnumMap<>(Discard.class);
        private final Map<Discard, Long> lastLogged = new EnumMap<>(Discard.class);

        SocketSender(UdpSocket socket, MeterRegistry metrics) {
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
            socket.send(peer, packet);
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

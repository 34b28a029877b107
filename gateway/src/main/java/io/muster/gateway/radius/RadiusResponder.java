package io.muster.gateway.radius;

import io.muster.gateway.relay.Validators;
import io.muster.gateway.soh.RelayedSoh;
import io.muster.protocol.Bytes;
import io.muster.schemas.internal.Transport;
import java.util.Optional;
import java.util.concurrent.Executor;

/** Decides what each datagram gets. It has no socket, never blocks, and lives on one thread. */
final class RadiusResponder {
    /** Where the outcomes go. */
    interface DatagramSender {
        void send(Peer peer, Bytes packet);

        void repeated();

        void discarded(Peer peer, Discard cause);
    }

    private final RadiusClients clients;
    private final Validators validators;
    private final RecentRequests recent;
    private final DatagramSender sender;
    private final Executor ownThread;

    RadiusResponder(
            RadiusClients clients,
            Validators validators,
            RecentRequests recent,
            DatagramSender sender,
            Executor ownThread) {
        this.clients = clients;
        this.validators = validators;
        this.recent = recent;
        this.sender = sender;
        this.ownThread = ownThread;
    }

    void receive(Peer peer, byte[] datagram) {
        try {
            RadiusClient client = clients.at(peer.host()).orElseThrow(() -> new Discard.Signal(Discard.UNKNOWN_CLIENT));
            Request request = RadiusCodec.decode(datagram, client);
            if (request.isStatusServer()) {
                sender.send(peer, RadiusCodec.encode(Response.ALIVE, request, client));
            } else if (request.carriesCredentials() && !client.authenticates()) {
                sender.send(peer, RadiusCodec.encode(Response.NO_AUTHENTICATION, request, client));
            } else {
                assessOnce(peer, client, request);
            }
        } catch (Discard.Signal signal) {
            sender.discarded(peer, signal.discard());
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The assessment never fails, and its last stage sends the reply.
    private void assessOnce(Peer peer, RadiusClient client, Request request) {
        Optional<RecentRequests.Entry> original = recent.original(peer, request);
        if (original.isPresent()) {
            sender.repeated();
            original.get().reply().ifPresent(reply -> sender.send(peer, reply));
            return;
        }
        RecentRequests.Entry entry = recent.add(peer, request);
        new RelayedSoh(request.statement(), request.clientName())
                .assess(validators, Transport.RADIUS)
                .thenAcceptAsync(
                        answer -> answer.ifPresentOrElse(
                                judged -> reply(peer, client, request, entry, Response.to(judged)),
                                () -> shed(peer, entry)),
                        ownThread);
    }

    private void reply(Peer peer, RadiusClient client, Request request, RecentRequests.Entry entry, Response response) {
        try {
            Bytes reply = RadiusCodec.encode(response, request, client);
            entry.answer(reply);
            sender.send(peer, reply);
        } catch (Discard.Signal signal) {
            sender.discarded(peer, signal.discard());
        }
    }

    /** Silence makes the NAS try again, or try another gateway. */
    private void shed(Peer peer, RecentRequests.Entry entry) {
        recent.forget(entry);
        sender.discarded(peer, Discard.OVERLOADED);
    }
}

package io.muster.protocol.session;

import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pbtnc.PbState;
import io.muster.protocol.pbtnc.Role;
import io.muster.protocol.pttls.ClientNegotiation;
import io.muster.protocol.pttls.Login;
import io.muster.protocol.pttls.PtMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An endpoint's side of a PT-TLS connection, without the connection. After construction and after each call, write
 * {@link #takeOutput} to the socket. Not thread-safe.
 */
public final class ClientSession {
    private final Link link = new Link(Role.CLIENT);
    private final Link.End<ClientEvent> end = new ClientEnd();
    private final Login login;
    private ClientNegotiation negotiation;

    public ClientSession(Login login) {
        this.login = login;
        ClientNegotiation.Step first = ClientNegotiation.start();
        negotiation = first.next();
        first.replies().forEach(link::send);
    }

    /** Takes bytes from the server, cut anywhere. Bad input gives a {@link ClientEvent.Closed}, never an exception. */
    public List<ClientEvent> receive(Bytes bytes) {
        link.append(bytes);
        List<ClientEvent> events = new ArrayList<>();
        for (Optional<ClientEvent> event = link.poll(end); event.isPresent(); event = link.poll(end)) {
            events.add(event.get());
        }
        return events;
    }

    public PbState state() {
        return link.state();
    }

    /** False before the login, while the server is working, and after the end. */
    public boolean canSend() {
        return end.negotiated() && state() != PbState.SERVER_WORKING && state() != PbState.END;
    }

    /** Sends a CRETRY batch when the last assessment is decided, and a CDATA batch otherwise. */
    public void send(List<PbPa> messages) {
        if (!end.negotiated()) {
            throw new IllegalStateException("Cannot send a batch before the login");
        }
        link.send(state() == PbState.DECIDED ? BatchType.CRETRY : BatchType.CDATA, messages);
    }

    public void close() {
        if (end.negotiated()) {
            link.send(BatchType.CLOSE, List.of());
        }
        link.end();
    }

    /** What must be written to the server since the last call. */
    public Bytes takeOutput() {
        return link.takeOutput();
    }

    private final class ClientEnd implements Link.End<ClientEvent> {
        @Override
        public boolean negotiated() {
            return negotiation == ClientNegotiation.COMPLETE;
        }

        @Override
        public Optional<ClientEvent> negotiate(PtMessage message) {
            ClientNegotiation.Step step = negotiation.receive(message, login);
            negotiation = step.next();
            step.replies().forEach(link::send);
            if (negotiation == ClientNegotiation.REFUSED) {
                return link.finish(this, CloseCause.LOGIN_REFUSED, "the server refused the login");
            }
            return negotiated() ? Optional.of(new ClientEvent.Ready()) : Optional.empty();
        }

        @Override
        public Optional<ClientEvent> received(Batch batch, int length) {
            return Optional.of(
                    switch (batch.type()) {
                        case SDATA -> new ClientEvent.Request(batch.all(PbPa.class));
                        case RESULT -> result(batch);
                        default -> new ClientEvent.Retry();
                    });
        }

        @Override
        public ClientEvent closed(CloseCause cause, String detail) {
            return new ClientEvent.Closed(cause, detail);
        }
    }

    private static ClientEvent result(Batch batch) {
        return new ClientEvent.Result(
                batch.all(PbMessage.Assessment.class).get(0).result(),
                batch.all(PbMessage.Recommendation.class).stream()
                        .map(PbMessage.Recommendation::access)
                        .findFirst(),
                batch.all(PbMessage.ReasonString.class).stream()
                        .map(PbMessage.ReasonString::text)
                        .toList(),
                batch.all(PbMessage.RemediationParameters.class).stream()
                        .map(PbMessage.RemediationParameters::remediation)
                        .toList(),
                batch.all(PbPa.class));
    }
}

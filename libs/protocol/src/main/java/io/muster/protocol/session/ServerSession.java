package io.muster.protocol.session;

import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbState;
import io.muster.protocol.pbtnc.Role;
import io.muster.protocol.pttls.PtMessage;
import io.muster.protocol.pttls.ServerNegotiation;
import java.util.List;
import java.util.Optional;

/**
 * The server's side of a PT-TLS connection, without the connection. Append what arrives, poll until no event is left,
 * and write {@link #takeOutput} to the socket. Not thread-safe.
 */
public final class ServerSession {
    private final Link link = new Link(Role.SERVER);
    private final Link.End<ServerEvent> end = new ServerEnd();
    private final boolean certified;
    private ServerNegotiation negotiation = ServerNegotiation.AWAITING_VERSION;

    /** Starts a session, saying whether the client showed a trusted certificate in the TLS handshake. */
    public ServerSession(boolean certified) {
        this.certified = certified;
    }

    public void append(Bytes bytes) {
        link.append(bytes);
    }

    /** The next event. Bad input gives a {@link ServerEvent.Closed}, never an exception. */
    public Optional<ServerEvent> poll() {
        return negotiation.checking() ? Optional.empty() : link.poll(end);
    }

    /** Answers a {@link ServerEvent.Claimed}. A refusal ends the session. */
    public void conclude(boolean admitted) {
        take(negotiation.conclude(admitted));
    }

    public PbState state() {
        return link.state();
    }

    /** The bytes held of messages that are not yet whole. */
    public long buffered() {
        return link.buffered();
    }

    /** Sends a batch that the state permits. Before the login, CLOSE ends the session without a word. */
    public void send(BatchType type, List<? extends PbMessage> messages) {
        if (end.negotiated()) {
            link.send(type, messages);
        } else if (type == BatchType.CLOSE) {
            link.end();
        } else {
            throw new IllegalStateException("Cannot send a batch before the login");
        }
    }

    /** What must be written to the client since the last call. */
    public Bytes takeOutput() {
        return link.takeOutput();
    }

    private void take(ServerNegotiation.Step step) {
        negotiation = step.next();
        step.replies().forEach(link::send);
        if (negotiation == ServerNegotiation.REFUSED) {
            link.end();
        }
    }

    private final class ServerEnd implements Link.End<ServerEvent> {
        @Override
        public boolean negotiated() {
            return negotiation == ServerNegotiation.COMPLETE;
        }

        @Override
        public Optional<ServerEvent> negotiate(PtMessage message) {
            ServerNegotiation.Step step = negotiation.receive(message, certified);
            take(step);
            return negotiation == ServerNegotiation.REFUSED
                    ? Optional.of(closed(CloseCause.LOGIN_REFUSED, "the SASL PLAIN response is malformed"))
                    : step.claim().map(ServerEvent.Claimed::new);
        }

        @Override
        public Optional<ServerEvent> received(Batch batch, int length) {
            return Optional.of(new ServerEvent.Received(batch, length));
        }

        @Override
        public ServerEvent closed(CloseCause cause, String detail) {
            return new ServerEvent.Closed(cause, detail);
        }
    }
}

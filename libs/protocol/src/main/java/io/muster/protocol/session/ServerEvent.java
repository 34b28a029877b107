package io.muster.protocol.session;

import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pttls.Login;

/** What a {@link ServerSession} tells its owner. */
public sealed interface ServerEvent {
    /** Check this login and call {@link ServerSession#conclude}. Input waits until then. */
    record Claimed(Login login) implements ServerEvent {}

    /** A CDATA or CRETRY batch that the state machine permitted, and its length in bytes. */
    record Received(Batch batch, int length) implements ServerEvent {}

    /** The session is over: write the remaining output and close the connection. */
    record Closed(CloseCause cause, String detail) implements ServerEvent {}
}

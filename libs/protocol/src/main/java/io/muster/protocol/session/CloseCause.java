package io.muster.protocol.session;

/** Why a session ended. */
public enum CloseCause {
    /** The peer sent a CLOSE batch without an error. */
    PEER_CLOSED,
    LOGIN_REFUSED,
    /** The peer reported a fatal error. */
    PEER_ERROR,
    /** The peer broke the protocol, and the error that says so is in the output. */
    MALFORMED
}

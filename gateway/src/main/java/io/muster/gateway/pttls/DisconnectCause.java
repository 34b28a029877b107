package io.muster.gateway.pttls;

import io.muster.protocol.session.CloseCause;
import java.util.Locale;

/** Why a connection ended. It labels the metric and the log line. */
enum DisconnectCause {
    /** The endpoint sent CLOSE. */
    CLOSED,
    HUNG_UP,
    PEER_ERROR,
    MALFORMED,
    TOO_LARGE,
    STALLED,
    TLS_FAILED,
    LOGIN_REFUSED,
    LOGIN_TIMEOUT,
    TOO_MANY_FAILED_LOGINS,
    TOO_MANY_UNAUTHENTICATED,
    TOO_MANY_CONNECTIONS,
    SUPERSEDED,
    REVOKED,
    UNANSWERED,
    DRAINED,
    INTERNAL_ERROR;

    static DisconnectCause of(CloseCause cause) {
        return switch (cause) {
            case PEER_CLOSED -> CLOSED;
            case LOGIN_REFUSED -> LOGIN_REFUSED;
            case PEER_ERROR -> PEER_ERROR;
            case MALFORMED -> MALFORMED;
        };
    }

    /** Whether an assessment that this cuts short is owed an error verdict. Otherwise nothing is known to be wrong. */
    boolean failsAssessment() {
        return this != DRAINED && this != REVOKED && this != SUPERSEDED;
    }

    /** Whether Muster cut off an endpoint that had done nothing wrong. */
    boolean isOurs() {
        return this == DRAINED || this == UNANSWERED || this == INTERNAL_ERROR;
    }

    /** Whether it is part of a healthy fleet's life, and so not worth a log line. */
    boolean routine() {
        return this == CLOSED || this == HUNG_UP || this == DRAINED;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

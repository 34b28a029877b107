package io.muster.protocol.pbtnc;

import java.util.Optional;

/** The state machine of RFC 5793 section 3.2. An empty result means that the batch is not permitted. */
public enum PbState {
    INIT,
    SERVER_WORKING,
    CLIENT_WORKING,
    DECIDED,
    END;

    public Optional<PbState> afterSending(Role sender, BatchType type) {
        boolean client = sender == Role.CLIENT;
        return switch (type) {
            case CDATA -> when(client && (this == INIT || this == CLIENT_WORKING), SERVER_WORKING);
            case SDATA -> when(!client && (this == INIT || this == SERVER_WORKING), CLIENT_WORKING);
            case RESULT -> when(!client && this == SERVER_WORKING, DECIDED);
            case CRETRY -> when(client && this == DECIDED, SERVER_WORKING);
            case SRETRY -> when(!client && this == DECIDED, SERVER_WORKING);
            case CLOSE -> when(this != END, END);
        };
    }

    public Optional<PbState> afterReceiving(Role sender, BatchType type) {
        // Both ends may ask for a retry at once. The one that arrives late changes nothing.
        boolean crossed = sender == Role.CLIENT
                ? type == BatchType.CRETRY && (this == SERVER_WORKING || this == CLIENT_WORKING)
                : type == BatchType.SRETRY && this == SERVER_WORKING;
        return crossed ? Optional.of(this) : afterSending(sender, type);
    }

    private static Optional<PbState> when(boolean permitted, PbState next) {
        return permitted ? Optional.of(next) : Optional.empty();
    }
}

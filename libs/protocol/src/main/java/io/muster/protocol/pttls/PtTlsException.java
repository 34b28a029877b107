package io.muster.protocol.pttls;

import io.muster.protocol.MalformedException;

/** A message that must be answered with a fatal PT-TLS Error. */
public final class PtTlsException extends MalformedException {
    private static final long serialVersionUID = 1L;

    private final PtErrorCode code;

    public PtTlsException(PtErrorCode code, int offset, String reason) {
        super(offset, reason);
        this.code = code;
    }

    /** For a message that the session's state does not permit. */
    public static PtTlsException unexpected(PtMessage message, String when) {
        String reason = message.getClass().getSimpleName() + " is not permitted " + when;
        return new PtTlsException(PtErrorCode.INVALID_MESSAGE, Frame.TYPE_OFFSET, reason);
    }

    public PtErrorCode code() {
        return code;
    }
}

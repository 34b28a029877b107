package io.muster.protocol.pbtnc;

import io.muster.protocol.MalformedException;

/** A batch that must be answered with a fatal error in a CLOSE batch. */
public final class PbTncException extends MalformedException {
    private static final long serialVersionUID = 1L;

    private final transient PbError error;

    public PbTncException(PbError error, int offset, String reason) {
        super(offset, reason);
        this.error = error;
    }

    static PbTncException invalid(int offset, String reason) {
        return new PbTncException(PbError.invalidParameter(offset), offset, reason);
    }

    public PbError error() {
        return error;
    }
}

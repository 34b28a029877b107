package io.muster.protocol.pbtnc;

import java.util.Arrays;
import java.util.Optional;

/** The batch types of RFC 5793 section 4.1. */
public enum BatchType {
    CDATA(1),
    SDATA(2),
    RESULT(3),
    CRETRY(4),
    SRETRY(5),
    CLOSE(6);

    private final int code;

    BatchType(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    static Optional<BatchType> of(int code) {
        return Arrays.stream(values()).filter(type -> type.code == code).findFirst();
    }
}

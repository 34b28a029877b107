package io.muster.protocol.pbtnc;

import java.util.Arrays;
import java.util.Optional;

/** The access that the server recommends (RFC 5793 section 4.7). */
public enum AccessRecommendation {
    ALLOWED(1),
    DENIED(2),
    QUARANTINED(3);

    private final int code;

    AccessRecommendation(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    static Optional<AccessRecommendation> of(int code) {
        return Arrays.stream(values()).filter(value -> value.code == code).findFirst();
    }
}

package io.muster.protocol.pttls;

/** The IETF error codes of RFC 6876 section 3.9. */
public enum PtErrorCode {
    RESERVED(0),
    MALFORMED_MESSAGE(1),
    VERSION_NOT_SUPPORTED(2),
    TYPE_NOT_SUPPORTED(3),
    INVALID_MESSAGE(4),
    SASL_MECHANISM_ERROR(5),
    INVALID_PARAMETER(6);

    private final int code;

    PtErrorCode(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }
}

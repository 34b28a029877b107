package io.muster.protocol.pbtnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/** A PB-Error message (RFC 5793 section 4.9). */
public record PbError(boolean fatal, int vendorId, int code, Bytes parameters) implements PbMessage {
    public static final int UNEXPECTED_BATCH_TYPE = 0;
    public static final int INVALID_PARAMETER = 1;
    public static final int LOCAL_ERROR = 2;
    public static final int UNSUPPORTED_MANDATORY_MESSAGE = 3;
    public static final int VERSION_NOT_SUPPORTED = 4;

    public static PbError unexpectedBatchType() {
        return new PbError(true, 0, UNEXPECTED_BATCH_TYPE, Bytes.EMPTY);
    }

    /** The offset counts from the start of the batch. */
    public static PbError invalidParameter(int offset) {
        return new PbError(
                true, 0, INVALID_PARAMETER, new WireWriter().u32(offset).toBytes());
    }

    public static PbError localError() {
        return new PbError(true, 0, LOCAL_ERROR, Bytes.EMPTY);
    }

    public static PbError unsupportedMandatoryMessage(int offset) {
        return new PbError(
                true,
                0,
                UNSUPPORTED_MANDATORY_MESSAGE,
                new WireWriter().u32(offset).toBytes());
    }

    public static PbError versionNotSupported(int version) {
        Bytes versions = new WireWriter()
                .u8(version)
                .u8(Batch.VERSION)
                .u8(Batch.VERSION)
                .u8(0)
                .toBytes();
        return new PbError(true, 0, VERSION_NOT_SUPPORTED, versions);
    }

    /** The error in words. */
    public String describe() {
        if (vendorId != 0) {
            return "error " + code + " of vendor " + vendorId;
        }
        return switch (code) {
            case UNEXPECTED_BATCH_TYPE -> "unexpected batch type";
            case INVALID_PARAMETER -> "invalid parameter" + atOffset();
            case LOCAL_ERROR -> "local error";
            case UNSUPPORTED_MANDATORY_MESSAGE -> "unsupported mandatory message" + atOffset();
            case VERSION_NOT_SUPPORTED -> "version not supported";
            default -> "error " + code;
        };
    }

    private String atOffset() {
        return parameters.length() == 4 ? " at offset " + new WireReader(parameters).u32("offset") : "";
    }
}

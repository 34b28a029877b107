package io.muster.protocol.pttls;

import io.muster.protocol.Bytes;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A PT-TLS message (RFC 6876 section 3.6). Decoding fails with a {@link PtTlsException}. */
public sealed interface PtMessage {
    /** The one version of PT-TLS. */
    int VERSION = 1;

    static PtMessage decode(Frame frame) {
        return PtCodec.decode(frame);
    }

    /** The whole message, under the sender's next message identifier. */
    default Bytes encode(long id) {
        return PtCodec.encode(this, id).bytes();
    }

    /** Section 3.7.1. */
    record VersionRequest(int min, int max, int preferred) implements PtMessage {}

    /** Section 3.7.2. */
    record VersionResponse(int version) implements PtMessage {}

    /** Section 3.8.7. An empty list ends the negotiation. */
    record SaslMechanisms(List<String> names) implements PtMessage {
        public SaslMechanisms {
            names = List.copyOf(names);
        }
    }

    /** Section 3.8.8. The initial response may hold a password, so it is never printed. */
    record SaslSelection(String mechanism, Bytes initialResponse) implements PtMessage {
        @Override
        public String toString() {
            return "SaslSelection[mechanism=" + mechanism + "]";
        }
    }

    /** Section 3.8.9. The data may hold a password, so it is never printed. */
    record SaslData(Bytes data) implements PtMessage {
        @Override
        public String toString() {
            return "SaslData[" + data.length() + " bytes]";
        }
    }

    /** Section 3.8.10. */
    record SaslResult(int code, Bytes data) implements PtMessage {
        public static final int SUCCESS = 0;
        public static final int FAILURE = 1;
        public static final int ABORT = 2;
        public static final int MECHANISM_FAILURE = 3;
    }

    /** A PB-TNC batch, still in bytes. */
    record PbTncBatch(Bytes batch) implements PtMessage {}

    /** Section 3.9. The copy of the original may hold a password, so it is never printed. */
    record PtError(int vendorId, long code, Bytes original) implements PtMessage {
        private static final int MAX_COPY = 1024;

        public static PtError of(PtErrorCode code, Bytes original) {
            return new PtError(0, code.code(), original.slice(0, Math.min(original.length(), MAX_COPY)));
        }

        public boolean is(PtErrorCode other) {
            return vendorId == 0 && code == other.code();
        }

        public boolean fatal() {
            return !is(PtErrorCode.RESERVED) && !is(PtErrorCode.TYPE_NOT_SUPPORTED);
        }

        /** The error in words. */
        public String describe() {
            return Arrays.stream(PtErrorCode.values())
                    .filter(this::is)
                    .findFirst()
                    .map(known -> known.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                    .orElse("error " + code + " of vendor " + vendorId);
        }

        @Override
        public String toString() {
            return "PtError[" + describe() + "]";
        }
    }

    /** A type that is experimental, unassigned or a vendor's. */
    record Unknown(int vendorId, long type, Bytes value) implements PtMessage {
        public boolean experimental() {
            return vendorId == 0 && type == 0;
        }
    }
}

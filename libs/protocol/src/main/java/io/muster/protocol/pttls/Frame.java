package io.muster.protocol.pttls;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.Qualified;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/**
 * One whole PT-TLS message whose value is still bytes (RFC 6876 section 3.5).
 *
 * @param bytes the message as it came, header included
 */
public record Frame(int vendorId, long type, long id, Bytes bytes) {
    public static final int HEADER_LENGTH = 16;

    static final int TYPE_OFFSET = 4;
    static final int LENGTH_OFFSET = 8;

    public static Frame of(int vendorId, long type, long id, Bytes value) {
        WireWriter out = new WireWriter().u8(0).u24(vendorId).u32(type).u32((long) HEADER_LENGTH + value.length());
        return new Frame(vendorId, type, id, out.u32(id).bytes(value).toBytes());
    }

    /** Reads bytes that hold exactly one message. For a stream, use a {@link Framer}. */
    public static Frame decode(Bytes bytes) {
        WireReader in = new WireReader(bytes);
        try {
            in.u8("reserved field");
            Qualified type = Qualified.read(in, "message type");
            long length = in.u32("message length");
            if (length != bytes.length()) {
                throw new MalformedException(
                        LENGTH_OFFSET, "message length is " + length + " but " + bytes.length() + " bytes came");
            }
            return new Frame(type.vendorId(), type.type(), in.u32("message identifier"), bytes);
        } catch (MalformedException e) {
            throw new PtTlsException(PtErrorCode.INVALID_PARAMETER, e.offset(), e.reason());
        }
    }

    public Bytes value() {
        return bytes.slice(HEADER_LENGTH, bytes.length());
    }

    public boolean isError() {
        return vendorId == 0 && type == PtCodec.ERROR;
    }

    /** Leaves out the value, which may hold a password. */
    @Override
    public String toString() {
        return "Frame[vendorId=" + vendorId + ", type=" + type + ", id=" + id + ", length=" + bytes.length() + "]";
    }
}

package io.muster.protocol.internal;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;

/** The twelve-byte header and value shared by PB-TNC messages and PA-TNC attributes. */
public record Tlv(boolean noSkip, int vendorId, long type, Bytes value) {
    public static final int HEADER = 12;
    public static final int LENGTH_OFFSET = 8;

    private static final int NOSKIP = 0x80;

    public static Tlv read(WireReader in, String name) {
        int start = in.offset();
        boolean noSkip = (in.u8(name + " flags") & NOSKIP) != 0;
        Qualified type = Qualified.read(in, name + " type");
        long length = in.u32(name + " length");
        if (length < HEADER || length - HEADER > in.remaining()) {
            throw new MalformedException(
                    start + LENGTH_OFFSET,
                    name + " length is " + length + " but must be from 12 to " + (HEADER + in.remaining()));
        }
        return new Tlv(noSkip, type.vendorId(), type.type(), in.bytes(length - HEADER, name));
    }

    public WireWriter writeTo(WireWriter out) {
        return out.u8(noSkip ? NOSKIP : 0)
                .u24(vendorId)
                .u32(type)
                .u32((long) HEADER + value.length())
                .bytes(value);
    }
}

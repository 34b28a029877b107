package io.muster.protocol.internal;

import io.muster.protocol.MalformedException;

/** A type number under a vendor's enterprise number. All three NEA layers reserve the highest value of each. */
public record Qualified(int vendorId, long type) {
    public static Qualified read(WireReader in, String field) {
        int vendorId = in.u24(field + " vendor ID");
        if (vendorId == 0xFF_FFFF) {
            throw new MalformedException(in.offset() - 3, field + " vendor ID is the reserved value 0xffffff");
        }
        long type = in.u32(field);
        if (type == 0xFFFF_FFFFL) {
            throw new MalformedException(in.offset() - 4, field + " is the reserved value 0xffffffff");
        }
        return new Qualified(vendorId, type);
    }
}

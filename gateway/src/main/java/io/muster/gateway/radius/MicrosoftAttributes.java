package io.muster.gateway.radius;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.soh.Soh;
import java.util.ArrayList;
import java.util.List;

/** The vendor-specific attributes of RFC 2548 and [MS-RNAP] section 2.2.1. */
final class MicrosoftAttributes {
    static final int CHAP_RESPONSE = 1;
    static final int CHAP2_RESPONSE = 25;
    static final int QUARANTINE_STATE = 45;
    static final int QUARANTINE_GRACE_TIME = 46;
    static final int MACHINE_NAME = 50;
    static final int IPV4_REMEDIATION_SERVERS = 52;
    static final int IPV6_REMEDIATION_SERVERS = 53;
    static final int NOT_QUARANTINE_CAPABLE = 54;
    static final int QUARANTINE_SOH = 55;

    private static final int VENDOR_ID_LENGTH = 4;
    private static final int HEADER_LENGTH = 2;
    private static final int MAX_VALUE_LENGTH = RadiusAttribute.MAX_VALUE_LENGTH - VENDOR_ID_LENGTH - HEADER_LENGTH;

    private MicrosoftAttributes() {}

    /**
     * Microsoft's attributes among the values of Vendor-Specific ones, each of which may hold several.
     *
     * @throws MalformedException if one does not fit; skipping it would take a broken SoH for none
     */
    static List<RadiusAttribute> read(List<Bytes> vendorSpecific) {
        List<RadiusAttribute> attributes = new ArrayList<>();
        for (Bytes value : vendorSpecific) {
            WireReader in = new WireReader(value);
            if (value.length() >= VENDOR_ID_LENGTH && in.i32("vendor ID") == Soh.MICROSOFT) {
                while (in.hasRemaining()) {
                    int type = in.u8("vendor type");
                    attributes.add(
                            new RadiusAttribute(type, in.bytes(in.u8("vendor length") - HEADER_LENGTH, "value")));
                }
            }
        }
        return attributes;
    }

    /** One attribute, or adjacent ones to be joined in order when the value is too long for one. */
    static List<RadiusAttribute> of(int type, Bytes value) {
        List<RadiusAttribute> pieces = new ArrayList<>();
        for (int from = 0; from < value.length(); from += MAX_VALUE_LENGTH) {
            Bytes piece = value.slice(from, Math.min(value.length(), from + MAX_VALUE_LENGTH));
            WireWriter out = new WireWriter().i32(Soh.MICROSOFT).u8(type).u8(HEADER_LENGTH + piece.length());
            pieces.add(new RadiusAttribute(
                    RadiusAttribute.VENDOR_SPECIFIC, out.bytes(piece).toBytes()));
        }
        return pieces;
    }

    static List<RadiusAttribute> of(int type, long value) {
        return of(type, new WireWriter().u32(value).toBytes());
    }
}

package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/**
 * Whether a component is running (RFC 5792 section 4.2.5).
 *
 * @param lastUse twenty characters of RFC 3339, or {@code 0000-00-00T00:00:00Z} when unknown
 */
public record OperationalStatus(int status, int result, String lastUse) {
    public static final AttributeType TYPE = AttributeType.ietf(5);

    private static final int TIME_LENGTH = 20;

    public static OperationalStatus decode(Bytes value) {
        WireReader in = new WireReader(value);
        int status = in.u8("status");
        int result = in.u8("result");
        in.u16("reserved field");
        String lastUse = WireText.lossless(in.bytes(TIME_LENGTH, "last use"));
        in.expectEnd("Operational Status");
        return new OperationalStatus(status, result, lastUse);
    }

    public Attribute toAttribute() {
        Bytes time = WireText.original(lastUse);
        if (time.length() != TIME_LENGTH) {
            throw new IllegalArgumentException("The time of last use must have 20 characters: " + lastUse);
        }
        return Attribute.of(
                TYPE, new WireWriter().u8(status).u8(result).u16(0).bytes(time).toBytes());
    }
}

package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/** Asks for the next piece of a TCG-segmented attribute, or gives it up. */
public record NextSegment(int baseId, boolean cancel) {
    public static final AttributeType TYPE = new AttributeType(AttributeType.TCG, 0x24);

    private static final int CANCEL = 0x80;

    public static NextSegment decode(Bytes value) {
        WireReader in = new WireReader(value);
        boolean cancel = (in.u8("flags") & CANCEL) != 0;
        NextSegment request = new NextSegment(in.u24("base ID"), cancel);
        in.expectEnd("Next Segment");
        return request;
    }

    public Attribute toAttribute() {
        return Attribute.of(
                TYPE, new WireWriter().u8(cancel ? CANCEL : 0).u24(baseId).toBytes());
    }
}

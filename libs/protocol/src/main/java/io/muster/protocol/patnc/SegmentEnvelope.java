package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.ArrayList;
import java.util.List;

/** A piece of a TCG-segmented attribute. The pieces join to the whole attribute, header included. */
public record SegmentEnvelope(int baseId, boolean start, boolean more, Bytes data) {
    public static final AttributeType TYPE = new AttributeType(AttributeType.TCG, 0x23);

    private static final int MORE = 0x80;
    private static final int START = 0x40;

    /** Cuts an attribute. The first envelope is sent unasked, and each other in answer to a {@link NextSegment}. */
    public static List<SegmentEnvelope> split(Attribute attribute, int baseId, int segmentSize) {
        if (segmentSize < 1) {
            throw new IllegalArgumentException("A segment must hold at least one byte");
        }
        Bytes whole = attribute.encode();
        List<SegmentEnvelope> envelopes = new ArrayList<>();
        int from = 0;
        while (from < whole.length()) {
            int to = from + Math.min(segmentSize, whole.length() - from);
            envelopes.add(new SegmentEnvelope(baseId, from == 0, to < whole.length(), whole.slice(from, to)));
            from = to;
        }
        return envelopes;
    }

    public static SegmentEnvelope decode(Bytes value) {
        WireReader in = new WireReader(value);
        int flags = in.u8("envelope flags");
        return new SegmentEnvelope(in.u24("base ID"), (flags & START) != 0, (flags & MORE) != 0, in.rest());
    }

    public Attribute toAttribute() {
        int flags = (start ? START : 0) | (more ? MORE : 0);
        return Attribute.of(
                TYPE, new WireWriter().u8(flags).u24(baseId).bytes(data).toBytes());
    }
}

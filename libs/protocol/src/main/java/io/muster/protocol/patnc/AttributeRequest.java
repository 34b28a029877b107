package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.ArrayList;
import java.util.List;

/** Asks a collector for attributes (RFC 5792 section 4.2.1). */
public record AttributeRequest(List<AttributeType> types) {
    public static final AttributeType TYPE = AttributeType.ietf(1);

    public AttributeRequest {
        types = List.copyOf(types);
    }

    public static AttributeRequest decode(Bytes value) {
        WireReader in = new WireReader(value);
        List<AttributeType> types = new ArrayList<>();
        do {
            in.u8("reserved field");
            types.add(new AttributeType(in.u24("requested vendor ID"), in.u32("requested type")));
        } while (in.hasRemaining());
        return new AttributeRequest(types);
    }

    public Attribute toAttribute() {
        WireWriter out = new WireWriter();
        types.forEach(type -> out.u8(0).u24(type.vendorId()).u32(type.type()));
        return Attribute.of(TYPE, out.toBytes());
    }
}

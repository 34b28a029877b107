package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/** Who made a component and what it is called (RFC 5792 section 4.2.2). */
public record ProductInformation(int vendorId, int productId, String name) {
    public static final AttributeType TYPE = AttributeType.ietf(2);

    public static ProductInformation decode(Bytes value) {
        WireReader in = new WireReader(value);
        return new ProductInformation(in.u24("product vendor ID"), in.u16("product ID"), WireText.lossless(in.rest()));
    }

    public Attribute toAttribute() {
        return Attribute.of(
                TYPE,
                new WireWriter()
                        .u24(vendorId)
                        .u16(productId)
                        .bytes(Bytes.utf8(name))
                        .toBytes());
    }
}

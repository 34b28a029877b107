package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;

/** strongSwan's Device ID attribute. The endpoint chooses it, so it proves nothing. */
public record DeviceId(String id) {
    public static final AttributeType TYPE = new AttributeType(0x00902A, 8);

    public static DeviceId decode(Bytes value) {
        return new DeviceId(WireText.lossless(value));
    }

    public Attribute toAttribute() {
        return Attribute.of(TYPE, WireText.original(id));
    }
}

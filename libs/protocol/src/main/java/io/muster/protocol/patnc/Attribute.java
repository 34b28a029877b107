package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.Tlv;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/** An attribute whose value is still bytes (RFC 5792 section 4.1). */
public record Attribute(AttributeType type, boolean noSkip, Bytes value) {
    public static final int HEADER_LENGTH = Tlv.HEADER;

    /** An attribute that a recipient may skip. */
    public static Attribute of(AttributeType type, Bytes value) {
        return new Attribute(type, false, value);
    }

    public boolean is(AttributeType other) {
        return type.equals(other);
    }

    /** The length on the wire, header included. */
    public int length() {
        return HEADER_LENGTH + value.length();
    }

    public Bytes encode() {
        return writeTo(new WireWriter()).toBytes();
    }

    WireWriter writeTo(WireWriter out) {
        return new Tlv(noSkip, type.vendorId(), type.type(), value).writeTo(out);
    }

    static Attribute read(WireReader in) {
        Tlv tlv = Tlv.read(in, "attribute");
        return new Attribute(new AttributeType(tlv.vendorId(), tlv.type()), tlv.noSkip(), tlv.value());
    }
}

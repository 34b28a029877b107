package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.Tlv;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.Optional;

/** The PA-TNC Error attribute (RFC 5792 section 4.2.8). */
public record PaError(int vendorId, long code, Bytes information) {
    public static final AttributeType TYPE = AttributeType.ietf(8);

    public static final long INVALID_PARAMETER = 1;
    public static final long VERSION_NOT_SUPPORTED = 2;
    public static final long ATTRIBUTE_TYPE_NOT_SUPPORTED = 3;

    /** The error for a message that {@link PaMessage#decode} refused. */
    public static PaError answering(Bytes message, MalformedException fault) {
        boolean otherVersion = !message.isEmpty() && message.get(0) != PaMessage.VERSION;
        return otherVersion ? versionNotSupported(message) : invalidParameter(message, fault.offset());
    }

    /** The offset counts from the start of the message. */
    public static PaError invalidParameter(Bytes message, int offset) {
        return ietf(INVALID_PARAMETER, headerOf(message).u32(offset));
    }

    public static PaError versionNotSupported(Bytes message) {
        return ietf(
                VERSION_NOT_SUPPORTED,
                headerOf(message).u8(PaMessage.VERSION).u8(PaMessage.VERSION).u16(0));
    }

    public static PaError attributeTypeNotSupported(Bytes message, Attribute attribute) {
        Bytes header = new Attribute(attribute.type(), attribute.noSkip(), Bytes.EMPTY).encode();
        return ietf(ATTRIBUTE_TYPE_NOT_SUPPORTED, headerOf(message).bytes(header.slice(0, Tlv.LENGTH_OFFSET)));
    }

    public static PaError decode(Bytes value) {
        WireReader in = new WireReader(value);
        in.u8("reserved field");
        return new PaError(in.u24("error code vendor ID"), in.u32("error code"), in.rest());
    }

    public Attribute toAttribute() {
        return Attribute.of(
                TYPE,
                new WireWriter()
                        .u8(0)
                        .u24(vendorId)
                        .u32(code)
                        .bytes(information)
                        .toBytes());
    }

    /** The type that the peer does not support, if this error says so. */
    public Optional<AttributeType> unsupportedType() {
        if (vendorId != AttributeType.IETF || code != ATTRIBUTE_TYPE_NOT_SUPPORTED || information.length() < 16) {
            return Optional.empty();
        }
        WireReader in = new WireReader(information.slice(PaMessage.HEADER_LENGTH + 1, 16));
        return Optional.of(new AttributeType(in.u24("vendor ID"), in.u32("attribute type")));
    }

    private static PaError ietf(long code, WireWriter information) {
        return new PaError(AttributeType.IETF, code, information.toBytes());
    }

    /** A copy of the header, filled with zeros when the message was shorter. */
    private static WireWriter headerOf(Bytes message) {
        byte[] header = new byte[PaMessage.HEADER_LENGTH];
        message.slice(0, Math.min(header.length, message.length())).copyTo(header, 0);
        return new WireWriter().bytes(Bytes.wrap(header));
    }
}

package io.muster.protocol.soh;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * One attribute as it was framed in a message ([MS-WSH] section 2.2.1).
 *
 * @param type without the M and R bits, which a receiver ignores
 */
public record Tlv(int offset, int type, Bytes value) {
    static final int HEADER_LENGTH = 4;
    static final int TYPE_MASK = 0x3FFF;

    static Tlv read(WireReader in) {
        int offset = in.offset();
        int type = in.u16("TLV type") & TYPE_MASK;
        int length = in.u16("TLV length");
        if (length > in.remaining()) {
            throw new MalformedException(
                    offset + 2,
                    "TLV of type " + type + " claims " + length + " bytes but " + in.remaining() + " remain");
        }
        return new Tlv(offset, type, in.bytes(length, "TLV value"));
    }

    static void write(WireWriter out, SohAttribute attribute) {
        Bytes value = attribute.value();
        out.u16(attribute.type()).u16(value.length()).bytes(value);
    }

    /** The TLV with its header. */
    public Bytes encode() {
        return new WireWriter().u16(type).u16(value.length()).bytes(value).toBytes();
    }

    /**
     * The value as its type defines it.
     *
     * @throws MalformedException if the value's length does not fit its type
     */
    public SohAttribute attribute() {
        WireReader in = new WireReader(value, offset + HEADER_LENGTH);
        SohAttribute attribute = switch (type) {
            case SohAttribute.SystemHealthId.TYPE -> new SohAttribute.SystemHealthId(in.i32("health ID"));
            case SohAttribute.Ipv4FixupServers.TYPE ->
                new SohAttribute.Ipv4FixupServers(each(in, () -> address(in.bytes(4, "IPv4 address"))));
            case SohAttribute.ComplianceResultCodes.TYPE ->
                new SohAttribute.ComplianceResultCodes(each(in, () -> in.i32("compliance code")));
            case SohAttribute.TimeOfLastUpdate.TYPE ->
                new SohAttribute.TimeOfLastUpdate(new FileTime(in.i64("time of last update")));
            case SohAttribute.ClientId.TYPE -> new SohAttribute.ClientId(in.rest());
            case SohAttribute.VendorSpecific.TYPE -> new SohAttribute.VendorSpecific(in.i32("vendor ID"), in.rest());
            case SohAttribute.HealthClassId.TYPE -> new SohAttribute.HealthClassId(in.u8("health class"));
            case SohAttribute.SoftwareVersion.TYPE -> new SohAttribute.SoftwareVersion(in.rest());
            case SohAttribute.ProductName.TYPE -> new SohAttribute.ProductName(in.rest());
            case SohAttribute.HealthClassStatus.TYPE -> new SohAttribute.HealthClassStatus(in.rest());
            case SohAttribute.GenerationTime.TYPE ->
                new SohAttribute.GenerationTime(new FileTime(in.i64("generation time")));
            case SohAttribute.ErrorCodes.TYPE -> new SohAttribute.ErrorCodes(each(in, () -> in.i32("error code")));
            case SohAttribute.FailureCategory.TYPE -> new SohAttribute.FailureCategory(in.u8("failure category"));
            case SohAttribute.Ipv6FixupServers.TYPE ->
                new SohAttribute.Ipv6FixupServers(each(in, () -> address(in.bytes(16, "IPv6 address"))));
            case SohAttribute.ExtendedIsolationState.TYPE ->
                new SohAttribute.ExtendedIsolationState(in.u8("extended isolation state"));
            default -> new SohAttribute.Unknown(type, in.rest());
        };
        in.expectEnd("the TLV's value");
        return attribute;
    }

    static <T> List<T> each(WireReader in, Supplier<T> next) {
        List<T> values = new ArrayList<>();
        while (in.hasRemaining()) {
            values.add(next.get());
        }
        return values;
    }

    private static InetAddress address(Bytes bytes) {
        try {
            // The general factory would turn an IPv4-mapped address into four bytes.
            return bytes.length() == 16
                    ? Inet6Address.getByAddress(null, bytes.toArray(), -1)
                    : InetAddress.getByAddress(bytes.toArray());
        } catch (UnknownHostException e) {
            throw new IllegalStateException("An address has 4 or 16 bytes", e);
        }
    }
}

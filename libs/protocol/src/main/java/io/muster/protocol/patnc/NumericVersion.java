package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/** A component's version in numbers (RFC 5792 section 4.2.3). */
public record NumericVersion(long major, long minor, long build, int servicePackMajor, int servicePackMinor) {
    public static final AttributeType TYPE = AttributeType.ietf(3);

    public static NumericVersion decode(Bytes value) {
        WireReader in = new WireReader(value);
        NumericVersion version = new NumericVersion(
                in.u32("major version"),
                in.u32("minor version"),
                in.u32("build number"),
                in.u16("service pack major"),
                in.u16("service pack minor"));
        in.expectEnd("Numeric Version");
        return version;
    }

    public Attribute toAttribute() {
        WireWriter out = new WireWriter().u32(major).u32(minor).u32(build);
        return Attribute.of(
                TYPE, out.u16(servicePackMajor).u16(servicePackMinor).toBytes());
    }
}

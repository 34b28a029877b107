package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.List;

/** A component's version in words (RFC 5792 section 4.2.4). What is unknown is empty. */
public record StringVersion(String version, String build, String configuration) {
    public static final AttributeType TYPE = AttributeType.ietf(4);

    public static StringVersion decode(Bytes value) {
        WireReader in = new WireReader(value);
        StringVersion version = new StringVersion(
                ShortString.read(in, "product version"),
                ShortString.read(in, "build number"),
                ShortString.read(in, "configuration version"));
        in.expectEnd("String Version");
        return version;
    }

    public Attribute toAttribute() {
        WireWriter out = new WireWriter();
        List.of(version, build, configuration).forEach(text -> ShortString.write(out, text));
        return Attribute.of(TYPE, out.toBytes());
    }
}

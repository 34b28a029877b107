package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.ArrayList;
import java.util.List;

/** Package names and versions, as reported before SWIMA (RFC 5792 section 4.2.7). */
public record InstalledPackages(List<Item> packages) {
    public static final AttributeType TYPE = AttributeType.ietf(7);

    /** One package. */
    public record Item(String name, String version) {}

    public InstalledPackages {
        packages = List.copyOf(packages);
    }

    public static InstalledPackages decode(Bytes value) {
        WireReader in = new WireReader(value);
        in.u16("reserved field");
        List<Item> packages = new ArrayList<>();
        for (int left = in.u16("package count"); left > 0; left--) {
            packages.add(new Item(ShortString.read(in, "package name"), ShortString.read(in, "package version")));
        }
        in.expectEnd("the last package");
        return new InstalledPackages(packages);
    }

    public Attribute toAttribute() {
        WireWriter out = new WireWriter().u16(0).u16(packages.size());
        for (Item item : packages) {
            ShortString.write(out, item.name());
            ShortString.write(out, item.version());
        }
        return Attribute.of(TYPE, out.toBytes());
    }
}

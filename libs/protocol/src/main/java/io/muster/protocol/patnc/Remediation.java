package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.LanguageString;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/** What to do to become compliant, laid out alike in RFC 5792 section 4.2.10 and RFC 5793 section 4.8. */
public sealed interface Remediation {
    AttributeType TYPE = AttributeType.ietf(10);

    /** Where to read instructions. */
    record Uri(String uri) implements Remediation {
        @Override
        public Bytes encode() {
            return new Other(AttributeType.IETF, 1, Bytes.utf8(uri)).encode();
        }
    }

    /** Instructions in words. The language tag is empty when unknown. */
    record Text(String text, String language) implements Remediation {
        @Override
        public Bytes encode() {
            return new Other(AttributeType.IETF, 2, new LanguageString(text, language).encode()).encode();
        }
    }

    /** Parameters of a type that is not known here. */
    record Other(int vendorId, long type, Bytes parameters) implements Remediation {
        @Override
        public Bytes encode() {
            return new WireWriter()
                    .u8(0)
                    .u24(vendorId)
                    .u32(type)
                    .bytes(parameters)
                    .toBytes();
        }
    }

    static Remediation decode(Bytes value) {
        WireReader in = new WireReader(value);
        in.u8("reserved field");
        int vendorId = in.u24("remediation vendor ID");
        long type = in.u32("remediation type");
        if (vendorId == AttributeType.IETF && type == 1) {
            return new Uri(in.rest().toUtf8());
        }
        if (vendorId == AttributeType.IETF && type == 2) {
            LanguageString words = LanguageString.read(in, "remediation string");
            return new Text(words.text(), words.language());
        }
        return new Other(vendorId, type, in.rest());
    }

    Bytes encode();

    default Attribute toAttribute() {
        return Attribute.of(TYPE, encode());
    }
}

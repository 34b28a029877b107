package io.muster.fuzz;

import static io.muster.fuzz.Checks.require;
import static io.muster.fuzz.Checks.same;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.tag.OpaqueRecord;
import io.muster.protocol.tag.PackageTag;
import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.TagFile;
import io.muster.protocol.tag.TagReading;
import io.muster.protocol.tag.Tags;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;

/** A SWID or CoSWID tag. Reading never throws, and any text makes a package's tag that keeps its identifier. */
final class TagTarget implements Target {
    private static final String SWID_2009 = """
            <?xml version="1.0" encoding="ISO-8859-1"?>
            <s:software_identification_tag xmlns:s="urn:s"><s:product_title>caf&#233;</s:product_title>
            <s:product_version><s:numeric><s:major>1</s:major><s:minor><![CDATA[2]]></s:minor></s:numeric>
            </s:product_version><s:software_id><s:unique_id>cafe-1</s:unique_id>
            <s:tag_creator_regid>example.org</s:tag_creator_regid></s:software_id><!-- end -->
            </s:software_identification_tag>""";

    @Override
    public List<byte[]> seeds() throws IOException {
        byte[] xml = packageTag("bash").toXml();
        byte[] coswid = coswid();
        Bytes uswidHeader = Bytes.fromHex("53424f4dd6ba2eaca3e67a52aaee3baf 02 1800 00000000 00");
        byte[] uswid = new WireWriter()
                .bytes(uswidHeader)
                .bytes(Bytes.wrap(coswid))
                .toBytes()
                .toArray();
        return List.of(
                xml,
                new String(xml, UTF_8).getBytes(UTF_16),
                SWID_2009.getBytes(ISO_8859_1),
                coswid,
                signed(coswid),
                uswid);
    }

    @Override
    public boolean accepts(byte[] input) {
        PackageTag written = packageTag(new String(input, 0, Math.min(input.length, 32), UTF_8));
        TagReading reread = Tags.read(written.toXml());
        same(written.softwareId(), reread instanceof Tag tag ? tag.softwareId() : reread);

        TagReading reading = Tags.read(input);
        Tags.toNetworkUnicode(input);
        for (Bytes tag : TagFile.split(input).map(TagFile::tags).orElse(List.of())) {
            require(Tags.read(tag.toArray()) instanceof Tag, "each part of a file is a tag");
        }
        if (reading instanceof OpaqueRecord opaque) {
            require(opaque.reason().chars().noneMatch(Character::isISOControl), "a reason is one line of text");
        }
        return reading instanceof Tag;
    }

    private static PackageTag packageTag(String text) {
        return new PackageTag("deb", text, "1:5.2-1", text, "bash", "5.2-1", "debian", "12");
    }

    private static byte[] coswid() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (CBORGenerator cbor = new CBORFactory().createGenerator(out)) {
            cbor.writeStartObject();
            cbor.writeFieldId(0);
            cbor.writeBinary(new byte[16]);
            cbor.writeFieldId(1);
            cbor.writeString("bash");
            cbor.writeFieldId(9);
            cbor.writeBoolean(false);
            cbor.writeFieldId(14);
            cbor.writeNumber(16384);
            cbor.writeFieldId(2);
            cbor.writeStartObject();
            cbor.writeFieldId(32);
            cbor.writeString("example.org");
            cbor.writeFieldId(33);
            cbor.writeArray(new int[] {1, 2}, 0, 2);
            cbor.writeEndObject();
            cbor.writeFieldId(4);
            cbor.writeStartArray();
            cbor.writeStartObject();
            cbor.writeFieldId(38);
            cbor.writeString("pkg:deb/debian/bash");
        }
        return out.toByteArray();
    }

    private static byte[] signed(byte[] payload) {
        WireWriter coseSign1 = new WireWriter().bytes(Bytes.fromHex("d2 84 40 a0 58"));
        return coseSign1
                .u8(payload.length)
                .bytes(Bytes.wrap(payload))
                .u8(0x40)
                .toBytes()
                .toArray();
    }
}

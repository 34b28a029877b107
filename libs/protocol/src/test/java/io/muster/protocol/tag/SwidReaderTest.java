package io.muster.protocol.tag;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SwidReaderTest {
    private static final String MARK = Character.toString(0xFEFF);
    private static final String CAFE = "<SoftwareIdentity name='Café' tagId='c1' version='1.0'/>";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void unicodeIsReadWithOrWithoutAMarkWhateverTheDeclarationSays(String encoding) {
        for (String mark : new String[] {"", MARK, MARK + MARK, "\r\n"}) {
            for (String declaration : new String[] {"", declaring("UTF-8"), declaring("utf-16")}) {
                byte[] bytes = (mark + declaration + CAFE).getBytes(Charset.forName(encoding));

                assertThat(tag(bytes).name()).isEqualTo("Café");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ISO-8859-1", "windows-1252", "IBM037", "GB18030"})
    void aDeclaredCodePageIsHonoured(String encoding) {
        byte[] bytes = (declaring(encoding) + CAFE).getBytes(Charset.forName(encoding));

        assertThat(tag(bytes).name()).isEqualTo("Café");
    }

    @Test
    void anUndeclaredCodePageIsNotGuessed() {
        assertThat(reason(CAFE.getBytes(ISO_8859_1))).startsWith("byte 27 is not valid UTF-8");
    }

    @Test
    void networkUnicodeIsComposedUtf8WithNoMark() {
        String decomposed = CAFE.replace("é", "e" + Character.toString(0x301));

        assertThat(Tags.toNetworkUnicode((declaring("UTF-16") + decomposed).getBytes(UTF_16)))
                .isEqualTo((declaring("UTF-8") + CAFE).getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            patch='false'                    | PRIMARY
            patch='1'                        | PATCH
            delta='true'                     | PATCH
            corpus='True' patch='true'       | CORPUS
            supplemental='true' corpus='true'| SUPPLEMENTAL
            """)
    void flagsDecideTheKind(String flags, TagKind kind) {
        assertThat(tag("<SoftwareIdentity name='a' " + flags + "/>").kind()).isEqualTo(kind);
    }

    @Test
    void extensionsAndNestedElementsDoNotSpeakForTheTag() {
        Tag tag = tag("""
                <s:SoftwareIdentity xmlns:s='urn:s' xmlns:x='urn:x' x:name='no' name=' yes ' x:version='9' tagId='t'>
                  <s:Entity regid='shop.example' role='distributor'><s:Meta arch='no'/></s:Entity>
                  <s:Entity regid='maker.example' role='licensor tagCreator'/>
                  <s:Link href='https://example.org'/><s:Link href='pkg:generic/yes'/>
                </s:SoftwareIdentity>""");

        assertThat(tag)
                .isEqualTo(new Tag(
                        TagFormat.SWID_2015,
                        TagKind.PRIMARY,
                        "maker.example",
                        "t",
                        "yes",
                        null,
                        null,
                        null,
                        "pkg:generic/yes",
                        null,
                        null));
    }

    @Test
    void aTagOf2009WithNoVersionNameUsesItsNumericVersion() {
        Tag tag = tag("""
                <swid:software_identification_tag xmlns:swid='http://standards.iso.org/iso/19770/-2/2009/schema.xsd'>
                  <swid:product_title>R&amp;D <![CDATA[<Suite>]]></swid:product_title>
                  <swid:product_version><swid:name/><swid:numeric>
                    <swid:major>9</swid:major><swid:minor>1</swid:minor>
                  </swid:numeric></swid:product_version>
                  <swid:software_id><swid:unique_id>suite</swid:unique_id></swid:software_id>
                </swid:software_identification_tag>""");

        assertThat(tag.format()).isEqualTo(TagFormat.SWID_2009);
        assertThat(tag.name()).isEqualTo("R&D <Suite>");
        assertThat(tag.version()).isEqualTo("9.1");
        assertThat(tag.softwareId()).isEqualTo("unknown__suite");
    }

    @Test
    void aDoctypeIsRefusedAndItsEntitiesAreNeverRead(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("entity.txt"), "from the file");
        String xml = "<!DOCTYPE t [<!ENTITY e SYSTEM '" + file.toUri() + "'>]>"
                + "<software_identification_tag><product_title>&e;</product_title></software_identification_tag>";

        assertThat(reason(xml.getBytes(UTF_8))).isEqualTo("the tag has a DOCTYPE, which is not allowed");
    }

    @Test
    void nestingIsReadTo64Levels() {
        assertThat(tag(nested(64)).name()).isEqualTo("deep");
        assertThat(reason(nested(65).getBytes(UTF_8))).contains("more than 64 levels");
    }

    @Test
    void aTagIsReadUpTo8Mebibytes() {
        String open = "<SoftwareIdentity name='big'>";
        String close = "</SoftwareIdentity>";
        int room = Tags.MAX_SIZE - open.length() - close.length();
        String largest = open + "&amp;".repeat(room / 5) + " ".repeat(room % 5) + close;

        assertThat(tag(largest).name()).isEqualTo("big");
        assertThat(reason((largest + " ").getBytes(UTF_8))).contains("the limit is 8 MiB");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {}                                                       | neither XML nor CoSWID
            <html/>                                                  | not that of a SWID tag: html
            <SoftwareIdentity/>                                      | neither a name nor an ID
            <SoftwareIdentity name='a'>                              | not well formed
            <SoftwareIdentity name='a'/><SoftwareIdentity name='b'/> | not well formed
            <?xml version='1.0' encoding='klingon'?><a/>             | unknown encoding
            """)
    void whatIsNoTagIsOpaqueWithItsCause(String text, String cause) {
        assertThat(reason(text.getBytes(UTF_8))).contains(cause);
    }

    private static String nested(int levels) {
        return "<SoftwareIdentity name='deep'>" + "<d>".repeat(levels - 1) + "</d>".repeat(levels - 1)
                + "</SoftwareIdentity>";
    }

    private static String declaring(String encoding) {
        return "<?xml version=\"1.0\" encoding=\"" + encoding + "\"?>";
    }

    private static Tag tag(String xml) {
        return tag(xml.getBytes(UTF_8));
    }

    private static Tag tag(byte[] bytes) {
        TagReading reading = Tags.read(bytes);
        assertThat(reading).isInstanceOf(Tag.class);
        return (Tag) reading;
    }

    private static String reason(byte[] bytes) {
        return ((OpaqueRecord) Tags.read(bytes)).reason();
    }
}

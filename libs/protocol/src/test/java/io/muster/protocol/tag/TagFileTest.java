package io.muster.protocol.tag;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TagFileTest {
    private static final String MAGIC = "53424f4dd6ba2eaca3e67a52aaee3baf";
    // {0: "a", 1: "A"} and {0: "b", 1: "B"}
    private static final String A = "a2006161016141";
    private static final String B = "a2006162016142";
    // Both tags, compressed by Python's zlib and lzma modules.
    private static final String ZLIB = "789c5bc49098c898e8b88821318931d109001ffe0411";
    private static final String XZ = "fd377a585a000004e6d6b446020021011c00000010cf58cc01000da2006161016141a2"
            + "006162016142000000b77f7d2c8b854f110001260e081be0041fb6f37d010000000004595a";
    private static final String LZMA = "5d00008000ffffffffffffffff00510007d6412633ce3f337164d79db6ffffd5e80000";

    static Stream<String> wholeFiles() {
        return Stream.of(
                MAGIC + "01 1700 0e000000" + A + B,
                container(2, "00", A + B),
                container(2, "01", ZLIB),
                container(3, "0000", A + B),
                container(3, "0101", ZLIB),
                container(3, "0102", XZ),
                container(3, "0102", LZMA),
                container(4, "010200", XZ),
                container(3, "0000 ffffffff", A + B + "0000"),
                "ffff" + container(1, "", A) + "0000ff" + container(2, "00", B) + "ff",
                A + B + "0a");
    }

    @ParameterizedTest
    @MethodSource("wholeFiles")
    void everyTagIsFound(String file) {
        assertThat(split(file)).isEqualTo(new TagFile(List.of(Bytes.fromHex(A), Bytes.fromHex(B)), true));
    }

    static Stream<String> filesWithOneReadableTag() {
        String first = container(1, "", A);
        return Stream.of(
                container(1, "", A + B.substring(0, 12)),
                container(1, "", "a0" + A),
                MAGIC + "01 1700 0e000000" + A,
                first + B,
                first + MAGIC + "01",
                first + container(1, "", B).replace("53424f", "53424e"),
                container(2, "01", ZLIB.substring(0, ZLIB.length() - 2)) + first,
                container(3, "0102", XZ.substring(0, XZ.length() - 2)) + first,
                container(3, "0107", ZLIB) + first,
                container(4, "000001", "7b7d") + first,
                A + "a2");
    }

    @ParameterizedTest
    @MethodSource("filesWithOneReadableTag")
    void whatIsReadInPartIsNotWhole(String file) {
        assertThat(split(file)).isEqualTo(new TagFile(List.of(Bytes.fromHex(A)), false));
    }

    @Test
    void aTagThatEndsLikePaddingOrIsSignedKeepsItsBytes() {
        String signed = "d2 84 40 a0 47" + A + "41ff";
        String indefinite = "da53574944 bf 006162 016142 0c00 ff";

        assertThat(split(container(1, "", signed + indefinite)))
                .isEqualTo(new TagFile(List.of(Bytes.fromHex(signed), Bytes.fromHex(indefinite)), true));
    }

    @Test
    void beyondTheLimitsAFileIsNotWhole() throws IOException {
        assertThat(split(A.repeat(TagFile.MAX_TAGS)).whole()).isTrue();
        assertThat(split(A.repeat(TagFile.MAX_TAGS + 1)).whole()).isFalse();

        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
            out.write(Bytes.fromHex(A).toArray());
            out.write(new byte[Tags.MAX_SIZE]);
        }
        assertThat(split(container(2, "01", HexFormat.of().formatHex(packed.toByteArray()))))
                .isEqualTo(new TagFile(List.of(Bytes.fromHex(A)), false));
    }

    @Test
    void xmlIsOneRecord() {
        assertThat(TagFile.split(Bytes.utf8("<SoftwareIdentity/>").toArray())).isEmpty();
    }

    private static String container(int version, String laterFields, String payload) {
        int headerLength = 23 + Bytes.fromHex(laterFields).length();
        int payloadLength = Integer.reverseBytes(Bytes.fromHex(payload).length());
        return MAGIC + "%02x %02x00 %08x".formatted(version, headerLength, payloadLength) + laterFields + payload;
    }

    private static TagFile split(String hex) {
        return TagFile.split(Bytes.fromHex(hex).toArray()).orElseThrow();
    }
}

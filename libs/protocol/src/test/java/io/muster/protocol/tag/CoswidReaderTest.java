package io.muster.protocol.tag;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoswidReaderTest {
    // {0: "t", 1: "n", 13: "1.2", 14: 16384, 2: {32: "r", 33: 1}, 4: [{38: 32("pkg:a/n")}]}
    private static final String TAG =
            "a6 006174 01616e 0d63312e32 0e194000 02a218206172182101 0481a11826d82067706b673a612f6e";
    private static final String COSWID_CBOR_TAG = "da53574944";
    private static final String COSE_SIGN1 = "d2 84 43a10126 a0 5828" + TAG + "41ff";

    @ParameterizedTest
    @ValueSource(strings = {TAG, COSWID_CBOR_TAG + TAG, COSE_SIGN1, COSWID_CBOR_TAG + COSE_SIGN1})
    void aTagIsReadBareTaggedOrSigned(String hex) {
        assertThat(read(hex))
                .isEqualTo(new Tag(
                        TagFormat.COSWID,
                        TagKind.PRIMARY,
                        "r",
                        "t",
                        "n",
                        "1.2",
                        "semver",
                        null,
                        "pkg:a/n",
                        null,
                        null));
    }

    @Test
    void nestingIsReadTo64Levels() {
        assertThat(read("a2 01616e 06" + "81".repeat(63) + "00")).isInstanceOf(Tag.class);
        assertThat(read("a2 01616e 06" + "81".repeat(64) + "00")).isInstanceOf(OpaqueRecord.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a1 00 5a7fffffff 00", "a1 01 7a7fffffff 00", "ba7fffffff 01616e", "bf 01616e 029f"})
    void aLengthThatTheBytesDoNotBearOutIsOpaque(String hex) {
        assertThat(read(hex)).isInstanceOf(OpaqueRecord.class);
    }

    @Test
    void aDamagedTagIsReadOrOpaqueButNeverThrows() {
        Random random = new Random(9393);
        for (int i = 0; i < 5_000; i++) {
            byte[] bytes = bytes(COSE_SIGN1);
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();

            assertThat(Tags.read(bytes)).isInstanceOfAny(Tag.class, OpaqueRecord.class);
        }
    }

    private static TagReading read(String hex) {
        return Tags.read(bytes(hex));
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }
}

package io.muster.runtime.internal.storage;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.UncheckedIOException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The literal bytes are in users' databases and state stores. */
class Lz4ValueTest {
    private static final HexFormat HEX = HexFormat.of();

    @Test
    void hasItsFormatItsLengthAndItsChecksumBeforeTheBlock() {
        // e3069283 is CRC-32C's published check value.
        String stored = "07" + "00000009" + "e3069283" + "90" + "313233343536373839";

        assertThat(Lz4Value.compress((byte) 7, "123456789".getBytes(US_ASCII))).isEqualTo(HEX.parseHex(stored));
        assertThat(Lz4Value.expand(HEX.parseHex(stored))).asString(US_ASCII).isEqualTo("123456789");
    }

    @Test
    void theValueThatCompressesBestIsNotTakenForDamaged() {
        byte[] zeros = new byte[10 << 20];

        assertThat(Lz4Value.expand(Lz4Value.compress((byte) 1, zeros))).isEqualTo(zeros);
        assertThat(Lz4Value.expand(Lz4Value.compress((byte) 1, new byte[0]))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "07 7fffffff e3069283 90 313233343536373839, length is impossible",
        "07 ffffffff e3069283 90 313233343536373839, length is impossible",
        "07 0000000a e3069283 90 313233343536373839, length or its checksum",
        "07 00000009 e3069283 90 313233343536373830, length or its checksum",
        "07 00000009 e3069283 90 3132, does not decompress"
    })
    void refusesDamage(String hex, String cause) {
        assertThatThrownBy(() -> Lz4Value.expand(HEX.parseHex(hex.replace(" ", ""))))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining(cause);
    }
}

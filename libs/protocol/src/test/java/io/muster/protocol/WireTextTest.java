package io.muster.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireTextTest {
    @ParameterizedTest
    @CsvSource({
        "636166c3a9, café",
        "433a5c62696e, C:\\bin",
        "610062, a\\x00b",
        "61ff62, a\\xffb",
        "61c3, a\\xc3",
        "5c786666, \\x5cxff"
    })
    void escapesOnlyWhatItMust(String hex, String text) {
        assertThat(WireText.lossless(Bytes.fromHex(hex))).isEqualTo(text);
    }

    @Test
    void neverMergesTwoIdentifiers() {
        byte[] awkward = {0, '\\', 'x', '5', 'c', 'f', '0', (byte) 0xC3, (byte) 0xA9, (byte) 0xEF, (byte) 0xBF, -1};
        Random random = new Random(1);
        for (int run = 0; run < 20_000; run++) {
            byte[] array = new byte[random.nextInt(9)];
            for (int i = 0; i < array.length; i++) {
                array[i] = awkward[random.nextInt(awkward.length)];
            }
            Bytes bytes = Bytes.wrap(array);
            assertThat(WireText.original(WireText.lossless(bytes))).isEqualTo(bytes);
        }
    }
}

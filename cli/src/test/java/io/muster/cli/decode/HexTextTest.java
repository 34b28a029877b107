package io.muster.cli.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.muster.protocol.Bytes;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HexTextTest {
    /** Its last two bytes read "ab", which a dump's text column must not turn into a third. */
    private static final Bytes BYTES = Bytes.fromHex("0007001a000001370001001200020004" + "6162");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0007001a0000013700010012000200046162",
                "0x0007001A00000137000\r\n10012000200046162\r\n",
                "00 07 00 1a 00 00 01 37  # header\n00 01 00 12 00 02 00 04 61 62",
                "\033[1;32m0007001a\033[0m000001370001001200020004\u200b6162",
                "0007001a 00000137 00010012 00020004 6162",
                "00:07:00:1a:00:00:01:37:00:01:00:12:00:02:00:04:61:62",
                "00-07-00-1A-00-00-01-37-00-01-00-12-00-02-00-04-61-62",
                "char soh[] = { 0x0, 0x7, 0x0, 0x1a, 0, 0, 0x1, 0x37, 0, 1, 0, 0x12, 0, 2, 0, 4, 0x61, 0x62 };",
                "\"\\x00\\x07\\x00\\x1a\\x00\\x00\\x01\\x37\\x00\\x01\\x00\\x12\\x00\\x02\\x00\\x04\\x61\\x62\"",
                "TNC: SoH - hexdump(len=18): 00 07 00 1a 00 00 01 37 00 01 00 12 00 02 00 04 61 62",
                "\tUser-Name = \"ab\"\n\tMS-Quarantine-SOH = 0x0007001a00000137\n"
                        + "(0) MS-Quarantine-SOH += 0x00010012000200046162\n",
                "00000000: 0007 001a 0000 0137 0001 0012 0002 0004  .......7........\n"
                        + "00000010: 6162                                     ab\n",
                "00000000  00 07 00 1a 00 00 01 37  00 01 00 12 00 02 00 04  |.......7........|\n"
                        + "00000010  61 62                                             |ab|\n00000012\n",
                "0000   00 07 00 1a 00 00 01 37 00 01 00 12 00 02 00 04   .......7........\n0010   61 62   ab\n",
                "\t0x0000:  0007 001a 0000 0137 0001 0012 0002 0004  .......7........\n\t0x0010:  6162  ab\n"
            })
    void readsHexAsPeoplePasteIt(String text) {
        assertThat(HexText.read(text.getBytes(UTF_8))).isEqualTo(BYTES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsAnyEncodingWithOrWithoutItsMark(String name) {
        Charset charset = Charset.forName(name);

        assertThat(HexText.read(BYTES.toHex().getBytes(charset))).isEqualTo(BYTES);
        assertThat(HexText.read(("\uFEFF" + BYTES.toHex() + "\r\n").getBytes(charset)))
                .isEqualTo(BYTES);
    }

    @Test
    void leavesRawBytesAlone() {
        assertThat(HexText.read(BYTES.toArray())).isEqualTo(BYTES);
    }

    @Test
    void fillsInTheRowsThatADumpFoldsAway() {
        String row = " 00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00";

        assertThat(HexText.read(("00000000 " + row + "\n*\n00000030  01\n").getBytes(UTF_8)))
                .isEqualTo(Bytes.fromHex("00".repeat(48) + "01"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0007/00O7                  | line 2: "00O7" is not hexadecimal
            00070                      | odd number of hexadecimal digits (5)
            0000: 0007 001a/0010: 6162 | line 2: the offset is 0x0010, but the rows before it hold 4 bytes
            """)
    void namesWhatIsWrong(String text, String complaint) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> HexText.read(text.replace('/', '\n').getBytes(UTF_8)))
                .withMessageContaining(complaint);
    }
}

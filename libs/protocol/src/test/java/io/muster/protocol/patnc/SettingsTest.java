package io.muster.protocol.patnc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    @Test
    void hasStrongSwansLayout() {
        assertThat(new Settings(Map.of("a", "6.1")).toAttribute().encode())
                .isEqualTo(Bytes.fromHex("0000902a 00000004 00000018 00000001 0001 61 0003 362e31"));
        assertThat(new Settings(Map.of()).toAttribute().value()).isEqualTo(Bytes.fromHex("00000000"));
    }

    @Test
    void readsValuesInOrderAndWithoutAFilesLastNewline() {
        assertThat(Settings.decode(Bytes.fromHex("00000003 0001 62 0002 310a 0001 61 0000 0001 63 0002 00ff"))
                        .values())
                .containsExactly(Map.entry("b", "1"), Map.entry("a", ""), Map.entry("c", "\\x00\\xff"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            000000                     | settings count needs 4 bytes
            ffffffff 0001 61 0000      | setting name length needs 2 bytes
            00000001 0001 61 0002 31   | setting value needs 2 bytes
            00000000 00                | 1 unexpected bytes after the last setting
            """)
    void aFaultIsNamed(String hex, String fault) {
        assertThatThrownBy(() -> Settings.decode(Bytes.fromHex(hex)))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(fault);
    }
}

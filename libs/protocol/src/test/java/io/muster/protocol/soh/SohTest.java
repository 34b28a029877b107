package io.muster.protocol.soh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.soh.SystemAttribute.CorrelationId;
import io.muster.protocol.soh.SystemAttribute.InstalledValidators;
import io.muster.protocol.soh.SystemAttribute.MachineInventory;
import io.muster.protocol.soh.SystemAttribute.MachineInventoryEx;
import io.muster.protocol.soh.SystemAttribute.MachineName;
import io.muster.protocol.soh.SystemAttribute.PacketInfo;
import io.muster.protocol.soh.SystemAttribute.QuarantineState;
import io.muster.protocol.soh.SystemAttribute.SystemGeneratedIds;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SohTest {
    private static final String ID = "a0a1a2a3a4a5a6a7a8a9aaabacadaeaf01ca78d858ee1ef0";
    private static final String SYSTEM = "0002 0004 00013700  0007 0061 00000137"
            + " 03 11"
            + " 01 00000006 00000001 00001db1 0001 0000 0009"
            + " 05 0003 504300"
            + " 06 " + ID
            + " 02 002a 01ca78d858ee1ef0 0004 752f7800"
            + " 08 decafbad 03"
            + " 04 0004 00013781"
            + " 07 0008 00013780 00013784";
    private static final String VERSION_1 = "0007 0075 00000137 0001 006d " + SYSTEM;
    private static final String VERSION_2 =
            "0007 0097 00000137 0002 008f 0007 001e 00000137 " + ID + " 01 00 " + SYSTEM;

    @Test
    void readsAndWritesEverySystemAttribute() {
        Soh soh = Soh.decode(Bytes.fromHex(VERSION_2));

        assertThat(soh.system().attributes())
                .containsExactly(
                        new PacketInfo(true, 1),
                        new MachineInventory(6, 1, 7601, 1, 0, 9),
                        new MachineName(Bytes.utf8("PC")),
                        new CorrelationId(Bytes.fromHex(ID)),
                        new QuarantineState(2, true, 2, new FileTime(0x01ca78d858ee1ef0L), "u/x"),
                        new MachineInventoryEx(0xdecafbad, 3),
                        new SystemGeneratedIds(List.of(0x13781)),
                        new InstalledValidators(List.of(0x13780, 0x13784)));
        assertThat(soh.isRequest()).isTrue();
        assertThat(soh.encode().toHex()).isEqualTo(Bytes.fromHex(VERSION_2).toHex());
    }

    @Test
    void readsBothVersionsBareOrWrapped() {
        Bytes wrapped1 = Bytes.fromHex("0007 0081 00000137 0001 0079" + VERSION_1);
        Bytes wrapped2 = Bytes.fromHex("0007 00a3 00000137 0001 009b" + VERSION_2);

        assertThat(Soh.decode(Bytes.fromHex(VERSION_1)).version()).isEqualTo(1);
        assertThat(Soh.decode(wrapped1).encode()).isEqualTo(Bytes.fromHex(VERSION_1));
        assertThat(Soh.decode(wrapped2).encode()).isEqualTo(Bytes.fromHex(VERSION_2));
        assertThat(Soh.decode(wrapped2).encodeWrapped()).isEqualTo(wrapped2);
    }

    @Test
    void respondsInTheVersionOfTheRequestWithItsCorrelationId() {
        ReportEntry answer = ReportEntry.of(0x13780, List.of());
        QuarantineState restricted = QuarantineState.of(QuarantineState.RESTRICTED);
        String body = "0002 0004 00013700 0007 003e 00000137 03 01 05 0007 6d757374657200 06 " + ID
                + " 02 0003 ffffffffffffffff 0001 00 07 0004 00013780 0002 0004 00013780";

        Soh second = Soh.decode(Bytes.fromHex(VERSION_2)).respond(restricted, answer);
        Soh first = Soh.decode(Bytes.fromHex(VERSION_1)).respond(restricted, answer);

        assertThat(second.encode())
                .isEqualTo(Bytes.fromHex("0007 007c 00000137 0002 0074 0007 001e 00000137 " + ID + " 00 00 " + body));
        assertThat(first.encode()).isEqualTo(Bytes.fromHex("0007 005a 00000137 0001 0052 " + body));
        assertThat(Soh.decode(first.encode()).isRequest()).isFalse();
    }

    @Test
    void keepsAllThatFollowsAnUnknownSystemAttribute() {
        Soh soh = Soh.decode(
                Bytes.fromHex("0007 001d 00000137 0001 0015 0002 0004 00013700 0007 0009 00000137 0311 63 0503"));

        assertThat(soh.system().attributes())
                .containsExactly(new PacketInfo(true, 1), new SystemAttribute.Unknown(99, Bytes.fromHex("0503")));
        assertThat(soh.machineName()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    0  | 0008 | 0  | header has type 8
                    2  | 0098 | 2  | outer length says 152 bytes but 151 follow
                    6  | 0138 | 4  | vendor ID is 0x00000138
                    8  | 0004 | 8  | version is 4
                    10 | 0001 | 10 | inner length says 1 bytes
                    14 | 001f | 14 | sub-header length is 31
                    44 | 0101 | 45 | content type is 1
                    46 | 0009 | 46 | must open with a health ID
                    52 | 3780 | 50 | expected the system entry
                    56 | 0062 | 56 | claims 98 bytes but 97 remain
                    84 | 0100 | 86 | machine name needs 256 bytes
                    """)
    void namesTheOffsetAndCauseOfAFault(int at, String patch, int offset, String cause) {
        byte[] bytes = Bytes.fromHex(VERSION_2).toArray();
        Bytes.fromHex(patch).copyTo(bytes, at);

        assertThatThrownBy(() -> Soh.decode(Bytes.wrap(bytes))).isInstanceOfSatisfying(MalformedException.class, e -> {
            assertThat(e.offset()).isEqualTo(offset);
            assertThat(e.reason()).contains(cause);
        });
    }

    @Test
    void refusesEveryTruncation() {
        Bytes whole = Bytes.fromHex(VERSION_2);
        for (int length = 0; length < whole.length(); length++) {
            Bytes cut = whole.slice(0, length);
            assertThatThrownBy(() -> Soh.decode(cut)).isInstanceOf(MalformedException.class);
        }
    }

    @Test
    void convertsFileTimes() {
        assertThat(FileTime.of(Instant.EPOCH).ticks()).isEqualTo(0x019DB1DED53E8000L);
        assertThat(new FileTime(0x01ca78d858ee1ef0L).toInstant().orElseThrow().toString())
                .startsWith("2009-12-09T");
        assertThat(FileTime.NONE.toInstant()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "recorded/wpa_supplicant-soh, 2, wpa_supplicant@w1.fi, 0, 0",
        "recorded/wpa_supplicant-soh1, 2, wpa_supplicant@w1.fi, 0, 0",
        "recorded/wpa_supplicant-soh2, 2, wpa_supplicant@w1.fi, 0, 0",
        "constructed/win7-like-no-antivirus, 2, client1.example, 7600, 1",
        "constructed/win7-like-with-antivirus, 2, client1.example, 7600, 1",
        "constructed/win7-like-v1, 1, client1.example, 7600, 1"
    })
    void readsTheSampleMessagesAsFreeRadiusDoes(String file, int version, String name, long build, int entries)
            throws IOException {
        Bytes bytes = Bytes.fromHex(Files.readString(Outside.shared("captures/soh/" + file + ".soh.hex")));

        Soh soh = Soh.decode(bytes);

        assertThat(soh.version()).isEqualTo(version);
        assertThat(soh.machineName()).contains(Bytes.utf8(name));
        assertThat(soh.system().find(MachineInventory.class).orElseThrow().build())
                .isEqualTo(build);
        assertThat(soh.entries()).hasSize(entries);
        assertThat(soh.encode()).isEqualTo(bytes);
    }
}

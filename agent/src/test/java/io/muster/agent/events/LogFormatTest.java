package io.muster.agent.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.muster.agent.source.Evidence;
import io.muster.agent.source.SourceKind;
import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.swima.Action;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** These bytes are on users' disks: every later release must read them. */
class LogFormatTest {
    private static final String HEADER = "4d55535445524c47 00000001";
    private static final String EVIDENCE = "01 00 00000001 69 00000001 61 00000000 00000001 72";
    private static final String BASELINE = "0000001e 3b148d2d 80000007 00000001 64" + EVIDENCE;
    private static final String CHANGES = "00000026 462f9d22 00000001 0000000065e1a720 02 00000001" + EVIDENCE;
    private static final Bytes FILE = Bytes.fromHex(HEADER + "0000000000000068" + BASELINE + CHANGES);

    private static final Evidence RECORD = new Evidence(SourceKind.DPKG, "i", 0, "a", "", Bytes.utf8("r"));
    private static final Change DELETION =
            new Change(1, Instant.parse("2024-03-01T10:00:00Z"), Action.DELETION, new InstalledRecord(1, RECORD));

    @Test
    void writesVersionOne() {
        assertThat(LogFormat.newFile(0x80000007L, "d", List.of(RECORD)))
                .isEqualTo(Bytes.fromHex(HEADER + "000000000000003a" + BASELINE));
        assertThat(LogFormat.changes(List.of(DELETION))).isEqualTo(Bytes.fromHex(CHANGES));
    }

    @Test
    void readsVersionOne() {
        LogFormat.Contents contents = LogFormat.read(FILE);

        assertThat(contents.device()).isEqualTo("d");
        assertThat(contents.log().epoch()).isEqualTo(0x80000007L);
        assertThat(contents.log().eventsAfter(0)).containsExactly(DELETION);
        assertThat(contents.log().records()).isEmpty();
    }

    @Test
    void everyFlippedBitIsSeenAsDamage() {
        for (int bit = 0; bit < 8 * FILE.length(); bit++) {
            byte[] damaged = FILE.toArray();
            damaged[bit / 8] ^= (byte) (1 << bit % 8);

            assertThatExceptionOfType(MalformedException.class)
                    .as("bit %d", bit)
                    .isThrownBy(() -> LogFormat.read(Bytes.wrap(damaged)));
        }
    }

    @Test
    void aFileCutShortAnywhereIsDamagedEvenAtTheEndOfABlock() {
        for (int length = 0; length < FILE.length(); length++) {
            Bytes cut = FILE.slice(0, length);

            assertThatExceptionOfType(MalformedException.class)
                    .as("%d bytes", length)
                    .isThrownBy(() -> LogFormat.read(cut));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "cdfca33b 00000002 0000000065e1a720 02 00000001 01, EID 2 stands in place of 1 at offset 66",
        "bec1e938 00000001 7f00000065e1a720 02 00000001 01, the time is out of range at offset 70",
        "79f14093 00000001 0000000065e1a720 04 00000001 01, there is no action 4 at offset 78",
        "8f9e76f4 00000001 0000000065e1a720 02 00000001 ff, there is no source 255 at offset 83",
    })
    void anImpossibleValueIsDamageEvenUnderARightChecksum(String upToTheSource, String cause) {
        Bytes file = Bytes.fromHex(
                HEADER + "0000000000000068" + BASELINE + "00000026" + upToTheSource + EVIDENCE.substring(2));

        assertThatExceptionOfType(MalformedException.class)
                .isThrownBy(() -> LogFormat.read(file))
                .withMessage(cause);
    }
}

package io.muster.cli.decode;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.swima.Dialect;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExplanationTest {
    private static final String SOHR = "0007004c0000013700010044"
            + ("0002000400013700" + "0007001400000137" + "0301" + "02000bffffffffffffffff000100")
            + ("0002000400013780" + "0008000104" + "00040008c0ff000700000200" + "00630007" + "01020304050607");

    @Test
    void explainsAStatement() throws IOException {
        assertThat(lines(example()))
                .containsSubsequence(
                        "0 Statement of Health: 261 bytes",
                        "OS version: 6.1.7601",
                        "machine name: pc1.example",
                        "89 security health agent: 0x00013780",
                        "version: 0x00060001 (Windows Vista SP1 or later)",
                        "121 health class: 0 (firewall)",
                        "product: Wall",
                        "status: 0x00000004 (not enabled, Microsoft's)",
                        "seconds since the last synchronization: 3600");
    }

    @Test
    void explainsAResponse() {
        assertThat(lines(Bytes.fromHex(SOHR)))
                .containsSubsequence(
                        "0 Statement of Health Response: 80 bytes",
                        "quarantine state: 3 (restricted)",
                        "remediation required: true",
                        "52 health class: 4 (security updates)",
                        "compliance code 2: 0x00000200 (minimum severity important)",
                        "69 attribute of type 99: 01020304050607");
    }

    @Test
    void explainsBothMessagesOfAnExchange() throws IOException {
        assertThat(lines(Bytes.fromHex(example().toHex() + SOHR)))
                .containsSubsequence("0 Statement of Health: 261 bytes", "0 Statement of Health Response: 80 bytes");
    }

    @Test
    void showsWhatABrokenEntryHoldsAndThenItsFault() {
        Bytes entry = Bytes.fromHex("0002000400013780" + "000700080001378001000000" + "0008000100");

        assertThat(lines(entry))
                .endsWith(
                        "20 health class id: 00",
                        "MALFORMED: expected the version but found a TLV of type 8 at offset 20");
    }

    @Test
    void saysWhatItExpectedOfOtherBytes() {
        assertThat(explain(Bytes.fromHex("16030100")).firstFault().orElseThrow())
                .contains("starts with 0007", "16030100");
    }

    @Test
    void neverShowsAPassword() {
        String login = Bytes.utf8("\0web\0hunter2").toHex();
        Bytes stream = Bytes.fromHex("00000000" + "00000004" + "00000022" + "00000001" + "05504c41494e" + login);

        assertThat(lines(stream))
                .containsExactly(
                        "0 PT-TLS message: 34 bytes",
                        "identifier: 1",
                        "SASL mechanism selection: PLAIN",
                        "initial response: 12 bytes, not shown");
    }

    @Test
    void explainsEachStrongSwanRecordingWithoutAFault() throws IOException {
        for (String name : List.of("b-inventory-sasl-plain", "d-events", "f1-segmented-small")) {
            Bytes stream = recording(name);

            assertThat(explain(stream).firstFault()).as(name).isEmpty();
            assertThat(lines(stream)).as(name).anyMatch(line -> line.contains("strongswan.org__"));
        }
    }

    @Test
    void readsTheSohInARecordedEapResponse() throws IOException {
        Path file = Outside.shared("captures/soh/recorded/wpa_supplicant-soh.eap-response.hex");

        assertThat(lines(HexText.read(Files.readAllBytes(file)))).contains("machine name: wpa_supplicant@w1.fi");
    }

    @Test
    void hasSomethingToSayOfAnyDamagedMessage() throws IOException {
        Random random = new Random(1);
        for (Bytes message : List.of(example(), Bytes.fromHex(SOHR), recording("g1-error-no-events"))) {
            for (int round = 0; round < 500; round++) {
                byte[] damaged =
                        message.slice(0, Math.min(message.length(), 2000)).toArray();
                damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(random.nextBoolean() ? 16 : 256);

                assertThat(explain(Bytes.wrap(damaged)).partsAsJson()).isNotEmpty();
            }
        }
    }

    private static Bytes example() throws IOException {
        return HexText.read(Files.readAllBytes(Outside.project().resolve("docs/examples/firewall-off.radius")));
    }

    private static Bytes recording(String name) throws IOException {
        WireWriter stream = new WireWriter();
        try (Stream<Path> files = Files.list(Outside.shared("captures/swima/" + name))) {
            for (Path file : files.sorted().toList()) {
                if (file.toString().endsWith(".bin")) {
                    stream.bytes(Bytes.wrap(Files.readAllBytes(file)));
                }
            }
        }
        return stream.toBytes();
    }

    private static Field explain(Bytes bytes) {
        return Explanation.of(bytes, Dialect.RFC_8412);
    }

    private static List<String> lines(Bytes bytes) {
        List<String> lines = new ArrayList<>();
        explain(bytes).printParts(line -> lines.add(line.strip().replaceAll(" +", " ")));
        return lines;
    }
}

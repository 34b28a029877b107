package io.muster.e2e.health;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.health.Statements.HEALTH_ID;
import static io.muster.e2e.health.Statements.OK;
import static io.muster.e2e.health.Statements.answer;
import static io.muster.e2e.health.Statements.tlv;
import static io.muster.e2e.health.Statements.verdicts;
import static io.muster.testing.RadClient.SIGNED;
import static io.muster.testing.RadClient.soh;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.protocol.Bytes;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.testing.Outside;
import io.muster.testing.RadClient;
import io.muster.testing.RadClient.Exchange;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Debian's radclient as the NAS. */
class RadiusIT {
    private static final String STATE = "MS-Quarantine-State";

    private final Muster muster = Muster.shared();
    private final RadClient nas = new RadClient(muster.radiusPort(), muster.radiusSecret());
    private final String machine = Scratch.name("pc");

    @ParameterizedTest
    @CsvSource({
        "constructed/win7-like-with-antivirus, 2, Full-Access, 1, 00000000",
        "constructed/win7-like-no-antivirus,   2, Quarantine,  3, c0ff0002",
        "constructed/win7-like-v1,             1, Quarantine,  3, c0ff0002",
        "recorded/wpa_supplicant-soh,          2, Quarantine,  3,",
        "recorded/wpa_supplicant-soh1,         2, Quarantine,  3,",
        "recorded/wpa_supplicant-soh2,         2, Quarantine,  3,"
    })
    void answersEachSampleBareOrWrapped(String file, int version, String state, int qState, String antivirus)
            throws IOException {
        String sample = Files.readString(Outside.shared("captures/soh/" + file + ".soh.hex"))
                .replaceAll("\\s", "");
        int at = version == 2 ? 40 : sample.indexOf("06000102") + 2;
        String correlation = sample.substring(at, at + 48);
        String system = "00000137" + "0301" + "0500076d757374657200" + "06" + correlation
                + "02%04xffffffffffffffff000100".formatted(qState) + "07000400013780";
        String body = (version == 2 ? tlv(7, "00000137" + correlation + "0000") : "")
                + ("0002000400013700" + tlv(7, system))
                + (antivirus == null ? HEALTH_ID + "0004000480270002" : answer(OK, antivirus));

        for (String form : List.of(sample, tlv(7, "00000137" + tlv(1, sample)))) {
            eventually(() -> {
                Exchange exchange = nas.ask(SIGNED, soh(form));

                assertThat(exchange.code()).isEqualTo("Access-Accept");
                assertThat(exchange.values(STATE)).containsExactly(state);
                assertThat(exchange.sohr()).isEqualTo(tlv(7, "00000137" + tlv(version, body)));
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"restrict, Quarantine, 000b", "probation, Probation, 000a", "report, Full-Access, 0009"})
    void enforcesAsPolicySaysAndRecordsTheTruth(String mode, String state, String flags) {
        boolean probation = mode.equals("probation");
        String policy = """
                enforcement:
                  mode: %s
                  autoRemediate: true
                  helpUrl: https://help.example/
                  remediationServers: [192.0.2.1, "2001:db8::1"]
                """.formatted(mode) + (probation ? "  probationUntil: 2100-01-01T00:00:00Z\n" : "");
        try (Muster.PolicyInUse inUse = muster.usePolicy(policy)) {
            eventually(() -> {
                Exchange exchange = nas.ask(SIGNED, soh(Statements.firewallOff(machine)));

                Verdict verdict = lastVerdict();
                assertThat(verdict.getPolicyVersion()).isEqualTo(inUse.version());
                assertThat(verdict.getResult()).isEqualTo(Result.NONCOMPLIANT);
                assertThat(exchange.values(STATE)).containsExactly(state);
                assertThat(exchange.values("MS-Quarantine-Grace-Time"))
                        .isEqualTo(probation ? List.of("4102444800") : List.of());
                assertThat(exchange.values("MS-IPv4-Remediation-Servers"))
                        .isEqualTo(mode.equals("report") ? List.of() : List.of("0x00c0000201"));
                assertThat(exchange.values("MS-IPv6-Remediation-Servers")).hasSize(mode.equals("report") ? 0 : 1);
                assertThat(exchange.sohr())
                        .contains("02" + flags + (probation ? "022f716377640000" : "ffffffffffffffff"))
                        .contains(Bytes.utf8("https://help.example/").toHex())
                        .contains(answer("c0ff0001", OK));
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"restrict, Access-Accept, Quarantine", "allow, Access-Accept, Full-Access", "reject, Access-Reject, ''"
    })
    void leavesAClientWithoutAStatementToPolicy(String setting, String code, String state) {
        try (Muster.PolicyInUse inUse = muster.usePolicy("enforcement: {withoutHealth: " + setting + "}")) {
            eventually(() -> {
                Exchange exchange = nas.ask(SIGNED, "MS-Machine-Name = \"" + machine + "\"");

                Verdict verdict = lastVerdict();
                assertThat(verdict.getPolicyVersion()).isEqualTo(inUse.version());
                assertThat(verdict.getResult()).isEqualTo(Result.UNKNOWN);
                assertThat(exchange.code()).isEqualTo(code);
                assertThat(String.join("", exchange.values(STATE))).isEqualTo(state);
            });
        }
    }

    @Test
    void rejectsAnUnreadableEnvelopeAndRestrictsABrokenEntry() {
        Exchange unreadable = nas.ask(SIGNED, "User-Name = \"" + machine + "\"", soh("00070009"));
        Exchange broken = nas.ask(SIGNED, soh(Statements.envelope(machine, HEALTH_ID + "00070008")));

        assertThat(unreadable.code()).isEqualTo("Access-Reject");
        assertThat(unreadable.values("Reply-Message").get(0)).contains("offset 2", "outer length says 9 bytes");
        assertThat(broken.values(STATE)).containsExactly("Quarantine");
        assertThat(broken.sohr()).endsWith(HEALTH_ID + "0008000104" + "00040004c0ff0012");
        assertThat(verdicts("soh:" + machine))
                .extracting(Verdict::getResult)
                .containsExactly(Result.ERROR, Result.ERROR);
    }

    @Test
    void authenticatesNobodyAndEchoesProxyState() {
        Exchange exchange =
                nas.ask(SIGNED, "User-Password = \"secret\"", "Proxy-State = 0x0102", soh(Statements.healthy(machine)));

        assertThat(exchange.code()).isEqualTo("Access-Reject");
        assertThat(exchange.values("Proxy-State")).containsExactly("0x0102");
        assertThat(verdicts("soh:" + machine)).isEmpty();
    }

    @Test
    void answersStatusServer() {
        assertThat(nas.status().code()).isEqualTo("Access-Accept");
    }

    /** The shared instance has a client at 127.0.0.2 that need not sign. */
    @Test
    void givesARetransmissionTheSameReplyAndNoSecondVerdict() throws IOException {
        String statement = Statements.healthy(machine);
        int length = statement.length() / 2;
        byte[] request = Bytes.fromHex("0109%04x%s1a%02x0000013737%02x%s"
                        .formatted(length + 28, "5a".repeat(16), length + 8, length + 2, statement))
                .toArray();
        try (DatagramSocket socket = new DatagramSocket(new InetSocketAddress("127.0.0.2", 0))) {
            socket.connect(new InetSocketAddress("127.0.0.1", muster.radiusPort()));
            socket.setSoTimeout(20_000);

            String first = exchange(socket, request);

            assertThat(first).startsWith("0209").isEqualTo(exchange(socket, request));
        }
        assertThat(verdicts("soh:" + machine)).hasSize(1);
    }

    private Verdict lastVerdict() {
        List<Verdict> verdicts = verdicts("soh:" + machine);
        assertThat(verdicts).isNotEmpty();
        return verdicts.get(verdicts.size() - 1);
    }

    private static String exchange(DatagramSocket socket, byte[] request) throws IOException {
        DatagramPacket reply = new DatagramPacket(new byte[4096], 4096);
        socket.send(new DatagramPacket(request, request.length));
        socket.receive(reply);
        return Bytes.wrap(reply.getData()).slice(0, reply.getLength()).toHex();
    }
}

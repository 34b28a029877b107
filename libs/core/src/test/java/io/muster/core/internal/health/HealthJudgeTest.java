package io.muster.core.internal.health;

import static io.muster.core.internal.health.Client.CORRELATION;
import static io.muster.core.internal.health.Client.NOW;
import static io.muster.core.internal.health.Client.WSH_ID;
import static io.muster.core.internal.health.Client.answerWith;
import static io.muster.core.internal.health.Client.codes;
import static io.muster.core.internal.health.Client.envelope;
import static io.muster.core.internal.health.Client.products;
import static io.muster.core.internal.health.Client.relay;
import static io.muster.core.internal.health.Client.response;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.policy.Policy;
import io.muster.protocol.Bytes;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Access;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The statement as a whole, and enforcement: Windows XP, and entries that are malformed or missing. */
class HealthJudgeTest {
    private static final String NO_TIME = "ffffffffffffffff";
    private static final String HELP =
            "autoRemediate: true, helpUrl: 'http://h', " + "remediationServers: [192.0.2.1, '2001:db8::1']";
    private static final String FIXUP_SERVERS = "00030004c0000201" + "000f001020010db8000000000000000000000001";

    private final Client unhealthy = Client.healthy().with(0, products(4));

    @Test
    void answersAHealthyClientWithAWholeSohr() {
        HealthJudgement judgement = Client.healthy().relayedTo(enforcement(HELP));

        assertThat(response(judgement))
                .isEqualTo("000700a7000001370001009f" + "0002000400013700" + "0007003e00000137" + "0301"
                        + "0500076d757374657200" + "06" + CORRELATION + "020001" + NO_TIME + "000100"
                        + "07000400013780" + answerWith(0, codes(0)));
        assertThat(judgement.admission().remediationServers()).isEmpty();
    }

    @Test
    void judgesWindowsXpByItsOwnPolicyAndWithoutAntispyware() {
        Client xp = Client.healthy().version(0x00050001).with(0, products(4));
        Policy lenientToXp = Policies.of("healthXp: {firewall: false}");

        assertThat(response(xp.judgedBy(lenientToXp)))
                .isEqualTo(WSH_ID + "0008000100" + codes(0) + "0008000101" + codes(0, 0) + "0008000103" + codes(0)
                        + "0008000104" + codes(0, 0));
        assertThat(xp.judgedBy(Policies.health("firewall: false")).result()).isEqualTo(Result.NONCOMPLIANT);
        assertThat(unhealthy.judgedBy(lenientToXp).result()).isEqualTo(Result.NONCOMPLIANT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    mode: restrict                                          | RESTRICTED | 0003 | ffffffffffffffff
                    mode: report                                            | ALLOWED    | 0001 | ffffffffffffffff
                    mode: probation, probationUntil: "2030-01-02T00:00:00Z" | PROBATION  | 0002 | 01e0f789ca6f8000
                    mode: probation, probationUntil: "2030-01-01T00:00:00Z" | RESTRICTED | 0003 | ffffffffffffffff
                    autoRemediate: true                                     | RESTRICTED | 000b | ffffffffffffffff
                    mode: report, autoRemediate: true                       | ALLOWED    | 0009 | ffffffffffffffff
                    """)
    void tellsTheTruthWhateverAccessItGives(String settings, Access access, String flags, String time) {
        HealthJudgement judgement = unhealthy.relayedTo(enforcement(settings));

        assertThat(judgement.result()).isEqualTo(Result.NONCOMPLIANT);
        assertThat(judgement.admission().access()).isEqualTo(access);
        assertThat(response(judgement))
                .contains(CORRELATION + "02" + flags + time + "000100")
                .endsWith(answerWith(0, codes(0xC0FF0001)));
    }

    @Test
    void givesAnUnhealthyClientTheHelpUrlAndTheRemediationServers() {
        assertThat(response(unhealthy.relayedTo(enforcement(HELP))))
                .contains("02000b" + NO_TIME + "0009687474703a2f2f6800")
                .endsWith(FIXUP_SERVERS);
    }

    @Test
    void addsTheQuarantineStateToABareAnswerWhenItHasMoreToSay() {
        assertThat(response(unhealthy.judgedBy(enforcement("autoRemediate: true"))))
                .isEqualTo(answerWith(0, codes(0xC0FF0001)) + "0002000400013700" + "0007001200000137" + "02000b"
                        + NO_TIME + "000100");
    }

    @Test
    void givesNoSohrForAnUnreadableEnvelope() {
        HealthJudgement judgement = relay(envelope(Client.healthy().entry()) + "00", enforcement("mode: report"));

        assertThat(judgement.result()).isEqualTo(Result.ERROR);
        assertThat(judgement.response()).isNull();
        assertThat(judgement.admission().refused()).isTrue();
        assertThat(judgement.findings().get(0).getMessage()).contains("outer length", "at offset 2");
    }

    @Test
    void takesNeitherAResponseNorABareEntryFromARelay() {
        String sohr = response(Client.healthy().relayedTo(Policy.DEFAULTS));

        assertThat(relay(sohr, Policy.DEFAULTS).admission().refused()).isTrue();
        assertThat(relay(Client.healthy().entry(), Policy.DEFAULTS).admission().refused())
                .isTrue();
    }

    @Test
    void restrictsABrokenEntryInEveryMode() {
        HealthJudgement judgement = Client.healthy().with(0, "").relayedTo(enforcement("mode: report"));

        assertThat(judgement.result()).isEqualTo(Result.ERROR);
        assertThat(response(judgement))
                .contains("020003" + NO_TIME)
                .endsWith(WSH_ID + "0008000104" + codes(0xC0FF0012));
        assertThat(judgement.findings().get(0).getMessage()).contains("expected a product name", "at offset 92");
    }

    @Test
    void doubtsAStatementWithTwoEntriesOrAnOverrunningNeighbour() {
        String entry = Client.healthy().entry();

        assertThat(relay(envelope(entry + unhealthy.entry()), Policy.DEFAULTS).result())
                .isEqualTo(Result.ERROR);
        assertThat(relay(envelope(entry + "00020004000137f0000600ff"), Policy.DEFAULTS)
                        .result())
                .isEqualTo(Result.ERROR);
    }

    @Test
    void judgesAroundOtherAgentsAndUnknownAttributesAndNamesThem() {
        String entry = Client.healthy().with(1, products(3) + "00990001ff").entry();

        HealthJudgement judgement = relay(envelope("00020004000137f0000b000100" + entry), Policy.DEFAULTS);

        assertThat(judgement.result()).isEqualTo(Result.COMPLIANT);
        assertThat(judgement.facts())
                .containsEntry("otherAgents", "0x000137F0 (1 attributes)")
                .containsEntry("unknownAttributes", "153");
    }

    @ParameterizedTest
    @CsvSource({"restrict, RESTRICTED, false, 0003", "allow, ALLOWED, false, 0001", "reject, RESTRICTED, true, 0003"})
    void leavesAClientWithoutHealthToPolicy(String setting, Access access, boolean refused, String flags) {
        Policy policy = enforcement("withoutHealth: " + setting);

        HealthJudgement noEntry = relay(envelope(""), policy);
        HealthJudgement noSoh = HealthJudge.judge(null, "soh:pc", policy, NOW).orElseThrow();

        assertThat(noEntry.result()).isEqualTo(noSoh.result()).isEqualTo(Result.UNKNOWN);
        assertThat(noEntry.admission()).isEqualTo(noSoh.admission());
        assertThat(noEntry.admission().access()).isEqualTo(access);
        assertThat(noEntry.admission().refused()).isEqualTo(refused);
        assertThat(response(noEntry)).contains("02" + flags + NO_TIME);
        assertThat(noSoh.response()).isNull();
    }

    @Test
    void abstainsOnASilentAgentUnlessPolicyRequiresItsHealth() {
        Policy policy = enforcement("requireHealth: ['web-*'], withoutHealth: allow");

        HealthJudgement required = HealthJudge.judge(null, "web-1", policy, NOW).orElseThrow();

        assertThat(HealthJudge.judge(null, "db-1", policy, NOW)).isEmpty();
        assertThat(required.result()).isEqualTo(Result.UNKNOWN);
        assertThat(required.admission().access()).isEqualTo(Access.RESTRICTED);
    }

    @Test
    void givesAccessToADamagedStatementOnlyWhenItIsStillCompliant() {
        Random random = new Random(4);
        byte[] whole = Bytes.fromHex(envelope(Client.healthy().entry())).toArray();
        for (int round = 0; round < 5000; round++) {
            byte[] damaged = whole.clone();
            damaged[random.nextInt(whole.length)] = (byte) random.nextInt(16);
            damaged[random.nextInt(whole.length)] = (byte) random.nextInt();

            HealthJudgement judgement = relay(Bytes.wrap(damaged).toHex(), Policy.DEFAULTS);

            assertThat(judgement.admission().access() == Access.ALLOWED)
                    .isEqualTo(judgement.result() == Result.COMPLIANT)
                    .isEqualTo(judgement.findings().isEmpty());
        }
    }

    private static Policy enforcement(String settings) {
        return Policies.of("enforcement: {" + settings + "}");
    }
}

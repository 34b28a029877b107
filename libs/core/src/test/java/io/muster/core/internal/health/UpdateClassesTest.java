package io.muster.core.internal.health;

import static io.muster.core.internal.health.Client.CLIENT_FAILURE;
import static io.muster.core.internal.health.Client.answerWith;
import static io.muster.core.internal.health.Client.codes;
import static io.muster.core.internal.health.Client.dword;
import static io.muster.core.internal.health.Client.hex;
import static io.muster.core.internal.health.Client.response;
import static io.muster.core.internal.health.Client.scan;
import static io.muster.core.internal.health.Client.status;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.policy.Policy;
import io.muster.schemas.Result;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Automatic and security updates, as [MS-WSH] section 3.3.5.2 judges them. */
class UpdateClassesTest {
    private static final int NONE_MISSING = 0x00FF0005;
    private static final int MISSING = 0x00FF0006;
    private static final int SYNC_AND_INSTALL = 0xC0FF0007;
    private static final int MICROSOFT_UPDATE = 0x20000;

    @ParameterizedTest
    @CsvSource(textBlock = """
                    0,        C0FF0001, false
                    1,        C0FF0001, false
                    2,        0,        false
                    3,        0,        false
                    4,        0,        false
                    5,        C0FF0001, false
                    6,        C0FF0001, false
                    100,      C0FF0001, false
                    101,      C0FF0001, false
                    102,      0,        false
                    103,      0,        false
                    104,      0,        false
                    105,      C0FF0001, false
                    C0FF0002, C0FF0002, false
                    C0FF0003, C0FF0003, false
                    C0FF0018, C0FF0018, true
                    00FF0008, 00FF0008, true
                    """)
    void answersEveryStatusOfAutomaticUpdates(String status, String code, boolean failureCategory) {
        Client client = Client.healthy().with(3, status(hex(status)));

        HealthJudgement required = client.judgedBy(Policy.DEFAULTS);
        HealthJudgement optional = client.judgedBy(Policies.health("automaticUpdates: false"));

        assertThat(response(required))
                .isEqualTo(answerWith(3, codes(hex(code)) + (failureCategory ? CLIENT_FAILURE : "")));
        assertThat(required.result()).isEqualTo(code.equals("0") ? Result.COMPLIANT : Result.NONCOMPLIANT);
        assertThat(response(optional)).isEqualTo(answerWith(3, codes(0)));
        assertThat(optional.result()).isEqualTo(Result.COMPLIANT);
    }

    @ParameterizedTest
    @CsvSource({"low, 80, 80 100 200 400", "moderate, 100, 100 200 400", "important, 200, 200 400", "critical, 400, 400"
    })
    void failsMissingUpdatesAtOrAboveTheMinimumAndNamesIt(String minimum, String code2, String failing) {
        for (String severity : List.of("0", "40", "80", "100", "200", "400")) {
            boolean fails = List.of(failing.split(" ")).contains(severity);
            int flags = hex(severity) | MICROSOFT_UPDATE;
            String policy = "minimumSeverity: " + minimum;

            expect(updates(scan(MISSING, 0, flags)), policy, fails ? SYNC_AND_INSTALL : 0, fails ? hex(code2) : 0);
            expect(updates(scan(NONE_MISSING, 0, flags)), policy, 0, 0);
        }
    }

    @Test
    void failsASynchronizationOlderThanTheMaximum() {
        expect(updates(scan(NONE_MISSING, 79_200, MICROSOFT_UPDATE)), "wsus: false", 0, 0);
        expect(updates(scan(NONE_MISSING, 79_201, MICROSOFT_UPDATE)), "wsus: false", SYNC_AND_INSTALL, 0x200);
        expect(updates(scan(NONE_MISSING, 3600, MICROSOFT_UPDATE)), "maxSyncAge: PT1H", 0, 0);
        expect(updates(scan(NONE_MISSING, 3601, MICROSOFT_UPDATE)), "maxSyncAge: PT1H", SYNC_AND_INSTALL, 0x200);
        expect(updates(scan(NONE_MISSING, 0xFFFFFFFF, MICROSOFT_UPDATE)), "maxSyncAge: PT72H", SYNC_AND_INSTALL, 0x200);
    }

    /** The columns are the answers where policy allows: neither, Windows Update, WSUS, both. */
    @ParameterizedTest
    @CsvSource(textBlock = """
                    0,     C0FF0051, C0FF0051, C0FF0051, C0FF0051
                    4000,  C0FF004E, 0,        C0FF0050, 0
                    10000, C0FF004E, C0FF004F, 0,        0
                    20000, 0,        0,        0,        0
                    14000, C0FF004E, C0FF004F, C0FF0050, 0
                    24000, C0FF004E, 0,        C0FF0050, 0
                    30000, C0FF004E, C0FF004F, 0,        0
                    34000, C0FF004E, C0FF004F, C0FF0050, 0
                    """)
    void answersEveryUpdateSourceUnderEverySetting(String flags, String neither, String wu, String wsus, String both) {
        Client client = updates(scan(NONE_MISSING, 0, hex(flags)));

        expect(client, "windowsUpdate: false, wsus: false", hex(neither), 0);
        expect(client, "windowsUpdate: true, wsus: false", hex(wu), 0);
        expect(client, "windowsUpdate: false, wsus: true", hex(wsus), 0);
        expect(client, "windowsUpdate: true, wsus: true", hex(both), 0);
    }

    @Test
    void reportsABadSourceBeforeMissingUpdates() {
        expect(updates(scan(MISSING, 999_999, 0x10400)), "wsus: false", 0xC0FF004F, 0);
    }

    @Test
    void asksNoUpdateSourceOfTheFirstVista() {
        expect(updates(scan(NONE_MISSING, 0, 0)).version(0x00060000), "windowsUpdate: false", 0, 0);
        expect(updates(scan(MISSING, 0, 0x80)).version(0x00060000), "windowsUpdate: false", 0, 0);
        expect(updates(scan(MISSING, 0, 0x400)).version(0x00060000), "windowsUpdate: false", SYNC_AND_INSTALL, 0x200);
    }

    @Test
    void judgesAStatementWithoutAWsusServerName() {
        expect(updates(status(MISSING) + dword(0) + dword(0x4400)), "wsus: false", SYNC_AND_INSTALL, 0x200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"C0FF000C", "C0FF000D", "C0FF000E", "C0FF000F", "C0FF0010", "00FF0008"})
    void echoesAnErrorOfTheUpdateAgent(String code) {
        expect(updates(status(hex(code))), "wsus: false", hex(code), 0);
    }

    @Test
    void cannotValidateAnIncompleteClassWhereUpdatesAreEnforced() {
        for (String tlvs : List.of("", status(0), status(NONE_MISSING), status(NONE_MISSING) + dword(0))) {
            HealthJudgement judgement = updates(tlvs).judgedBy(Policies.health("securityUpdates: {enforce: true}"));

            assertThat(response(judgement)).isEqualTo(answerWith(4, codes(0xC0FF0012, 0)));
            assertThat(judgement.result()).isEqualTo(Result.ERROR);
            assertThat(judgement.findings().get(0).getMessage()).contains(" at offset ");
            assertThat(updates(tlvs).judgedBy(Policy.DEFAULTS).result()).isEqualTo(Result.COMPLIANT);
        }
    }

    private static Client updates(String tlvs) {
        return Client.healthy().with(4, tlvs);
    }

    /** Also shows that the same statement passes when updates are not enforced. */
    private static void expect(Client client, String settings, int code1, int code2) {
        HealthJudgement enforced =
                client.judgedBy(Policies.health("securityUpdates: {enforce: true, " + settings + "}"));
        HealthJudgement relaxed = client.judgedBy(Policies.health("securityUpdates: {" + settings + "}"));

        assertThat(response(enforced)).as(settings).isEqualTo(answerWith(4, codes(code1, code2)));
        assertThat(enforced.result()).isEqualTo(code1 == 0 ? Result.COMPLIANT : Result.NONCOMPLIANT);
        assertThat(response(relaxed)).isEqualTo(answerWith(4, codes(0, 0)));
    }
}

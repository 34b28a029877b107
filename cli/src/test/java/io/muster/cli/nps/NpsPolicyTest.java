package io.muster.cli.nps;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpsPolicyTest {
    private static final String KEY = "[HKEY_LOCAL_MACHINE\\SOFTWARE\\Microsoft\\Windows NT\\CurrentVersion"
            + "\\Windows System Health Validator\\{D40A68DA-831C-4CA3-A273-1AC569205353}]\n";

    @Test
    void importsBothPoliciesAsRegeditWritesThem() throws IOException {
        String text = Files.readString(Outside.project().resolve("docs/examples/nps.reg"));

        NpsPolicy imported = NpsPolicy.read(("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_16LE));

        assertThat(imported.remarks()).isEmpty();
        assertThat(imported.toYaml()).isEqualTo("""
                health:
                  firewall: false
                  antivirus:
                    enabled: true
                    upToDate: false
                  antispyware:
                    enabled: false
                    upToDate: true
                  automaticUpdates: true
                  securityUpdates:
                    enforce: true
                    minimumSeverity: moderate
                    maxSyncAge: PT48H
                    windowsUpdate: true
                    wsus: true
                healthXp:
                  firewall: true
                  antivirus:
                    enabled: true
                    upToDate: true
                  automaticUpdates: false
                  securityUpdates:
                    enforce: false
                    minimumSeverity: important
                    maxSyncAge: PT22H
                    windowsUpdate: true
                    wsus: false
                """);
    }

    @ParameterizedTest
    @CsvSource({
        "firewall, 0, /firewall, false",
        "AntiVirusRealTime, 0, /antivirus/enabled, false",
        "AntiVirusUpToDate, 0, /antivirus/upToDate, false",
        "AntiSpywareScanEnabled, 0, /antispyware/enabled, false",
        "AntiSpywareUptoDate, 0, /antispyware/upToDate, false",
        "AutoUpdate, 0, /automaticUpdates, false",
        "EnforceUpdates, 1, /securityUpdates/enforce, true",
        "WUAllowed, 0, /securityUpdates/windowsUpdate, false",
        "WSUSAllowed, 1, /securityUpdates/wsus, true",
        "MinimumSeverityRating, 40, /securityUpdates/minimumSeverity, low",
        "MinimumSeverityRating, 400, /securityUpdates/minimumSeverity, critical",
        "MaxDurationSinceLastSync, 0003f480, /securityUpdates/maxSyncAge, PT72H"
    })
    void carriesEachSettingToItsKey(String name, String dword, String pointer, String value) {
        NpsPolicy imported = read(KEY + "\"" + name + "\"=dword:" + dword);

        assertThat(imported.policy().at("/health" + pointer).asText()).isEqualTo(value);
    }

    @Test
    void saysWhatItLeavesOutAndPassesOverOtherKeys() {
        NpsPolicy imported = read("[HKEY_LOCAL_MACHINE\\Other]\n\"Firewall\"=dword:00000000\n" + KEY
                + "\"Blob\"=hex:01,\\\n  02\n\"AutoUpdate\"=dword:00000000\n");

        assertThat(imported.policy().at("/health/firewall").asBoolean()).isTrue();
        assertThat(imported.remarks())
                .containsExactly(
                        "Line 4 is left out: Blob is a value that [MS-WSH] does not define.",
                        "The file has no settings for healthXp, so the defaults hold there.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "Firewall"="1"                              | line 2: Firewall must be a DWORD
            "Firewall"=dword:00000002                   | line 2: Firewall must be 0 or 1
            "MinimumSeverityRating"=dword:00000512      | line 2: MinimumSeverityRating must be 80, 100, 200 or 400
            "MaxDurationSinceLastSync"=dword:0003f481   | line 2: MaxDurationSinceLastSync is 259201 seconds
            "Firewall"=dword:1/"Firewall"=dword:0       | line 3: Firewall is set twice
            Firewall=1                                  | line 2: expected
            ; nothing                                   | it holds no health policy
            """)
    void refusesWhatCannotBeMeant(String lines, String complaint) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(KEY + lines.replace('/', '\n')))
                .withMessageStartingWith(complaint);
    }

    private static NpsPolicy read(String text) {
        return NpsPolicy.read(text.getBytes(UTF_8));
    }
}

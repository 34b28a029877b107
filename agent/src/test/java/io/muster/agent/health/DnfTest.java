package io.muster.agent.health;

import static io.muster.agent.health.ScriptedMachine.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.wsh.SecurityUpdates;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DnfTest {
    private static final String LIST = "dnf --cacheonly --quiet updateinfo list --security";
    private static final String REPODATA = "var/cache/dnf/updates-70af2968/repodata/";

    private ScriptedMachine machine;

    @BeforeEach
    void createMachine(@TempDir Path root) {
        machine = new ScriptedMachine(root).says(LIST, 0, "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fstrim.timer                   | apply_updates = yes     | 1
            dnf-automatic-notifyonly.timer | apply_updates = yes     | 2
            dnf-automatic.timer            | download_updates = no   | 2
            dnf-automatic.timer            | '# apply_updates = yes' | 3
            dnf-automatic-download.timer   | download_updates = no   | 3
            dnf-automatic.timer            | apply_updates=True      | 4
            dnf5-automatic.timer           | apply_updates = yes     | 4
            dnf-automatic-install.timer    | apply_updates = no      | 4
            """)
    void readsTheTimerAndItsSettings(String timer, String setting, int status) {
        machine.timers(timer).file("etc/dnf/automatic.conf", "[commands]\n" + setting + "\n");

        assertThat(machine.examine().automaticUpdates().status()).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            TEST-2026:1 Low/Sec.       beta-2-1.noarch                        | 0x80
            TEST-2026:1 Moderate/Sec.  beta-2-1.noarch                        | 0x100
            TEST-2026:0 Important/Sec. alpha-2-1.noarch                       | 0x200
            TEST-2026:0 Critical/Sec.  alpha-2-1.noarch                       | 0x400
            TEST-2026:2 Unknown/Sec.   gamma-2-1.noarch                       | 0x400
            FEDORA-2026-1a security Moderate a-2-1.noarch 2026-01-01 00:00:00 | 0x100
            """)
    void reportsTheWorstRatingAndTakesNoneForCritical(String row, int flag) {
        machine.file(REPODATA + "de59-updateinfo.xml.gz", "", NOW.minusSeconds(60))
                .says(LIST, 0, "TEST-2026:9 Low/Sec.       delta-2-1.noarch\n" + row + "\n");

        assertThat(updates()).isEqualTo(new SecurityUpdates.Scanned(true, Duration.ofSeconds(60), "", flag));
    }

    @Test
    void saysThatNoneIsMissingOnlyWhereAdvisoriesCouldHaveSaidOtherwise() {
        assertThat(updates()).isEqualTo(new SecurityUpdates.Unavailable(0x00FF0008));

        machine.file(REPODATA + "repomd.xml", "");
        assertThat(updates()).isEqualTo(new SecurityUpdates.Unavailable(0xC0FF000C));

        machine.file(REPODATA + "de59-updateinfo.xml.gz", "");
        assertThat(updates()).isEqualTo(new SecurityUpdates.Scanned(false, Duration.ZERO, "", 0));
    }

    private SecurityUpdates updates() {
        return machine.examine().securityUpdates().at(NOW);
    }
}

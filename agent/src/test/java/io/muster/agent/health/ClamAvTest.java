package io.muster.agent.health;

import static io.muster.agent.health.ScriptedMachine.NOW;
import static io.muster.agent.health.ScriptedMachine.signatures;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.wsh.Product;
import io.muster.protocol.wsh.Protection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClamAvTest {
    @TempDir
    Path root;

    private ScriptedMachine machine;

    @BeforeEach
    void createMachine() {
        machine = new ScriptedMachine(root);
    }

    @Test
    void saysNotInstalledThoughItsSignaturesRemain() {
        machine.file("var/lib/clamav/daily.cvd", signatures(NOW));

        assertThat(machine.examine().scanner()).isEqualTo(new Protection.Unavailable(0xC0FF0002));
    }

    @ParameterizedTest
    @CsvSource({"PT0S, 3", "PT167H, 3", "PT169H, 1", "-PT1H, 3", "-P2D, 1"})
    void datesSignaturesByTheirBuildAndNotByTheirFile(Duration age, int status) {
        machine.clamd(NOW.minus(age));

        assertStatus(status);
    }

    @Test
    void isNotEnabledWithoutItsDaemon() {
        machine.program("clamscan")
                .file("proc/9/comm", "clamdscan\n")
                .file("var/lib/clamav/daily.cvd", signatures(NOW));

        assertStatus(2);
    }

    @Test
    void takesADamagedDatabaseAsOutOfDate() {
        machine.clamd(NOW).file("var/lib/clamav/daily.cld", "<html>429 Too Many Requests</html>");

        assertStatus(1);
    }

    @Test
    void looksWhereTheDaemonIsToldToLook() {
        machine.clamd(NOW).file("etc/clamd.d/scan.conf", "#DatabaseDirectory /old\r\nDatabaseDirectory /srv/av\r\n");
        assertStatus(1);

        machine.file("srv/av/daily.cvd", signatures(NOW));
        assertStatus(3);
    }

    @Test
    void reportsAnErrorWhenProcessesAreHidden() throws IOException {
        machine.clamd(NOW);
        Files.delete(root.resolve("proc/1/comm"));

        assertThat(machine.examine().scanner()).isEqualTo(new Protection.Unavailable(0xC0FF0003));
    }

    private void assertStatus(int status) {
        assertThat(machine.examine().scanner()).isEqualTo(Protection.Products.of(new Product("ClamAV", status)));
    }
}

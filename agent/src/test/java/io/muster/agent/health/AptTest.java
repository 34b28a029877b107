package io.muster.agent.health;

import static io.muster.agent.health.ScriptedMachine.APT_CONFIG;
import static io.muster.agent.health.ScriptedMachine.APT_GET;
import static io.muster.agent.health.ScriptedMachine.NOW;
import static io.muster.agent.health.ScriptedMachine.SECURITY_INDEX;
import static io.muster.agent.health.ScriptedMachine.SECURITY_UPGRADE;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.wsh.AutomaticUpdates;
import io.muster.protocol.wsh.SecurityUpdates;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AptTest {
    @TempDir
    Path root;

    private ScriptedMachine machine;

    @BeforeEach
    void createMachine() {
        machine = ScriptedMachine.healthy(root);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                        | 5
            Update-Package-Lists=0 Unattended-Upgrade=1               | 1
            Update-Package-Lists=1 Unattended-Upgrade=1 Enable=0      | 1
            Update-Package-Lists=7                                    | 2
            Update-Package-Lists=1 Download-Upgradeable-Packages=12h  | 3
            Update-Package-Lists=always unattended-upgrade=always     | 4
            """)
    void readsThePeriodicSettings(String settings, int status) {
        machine.says(APT_CONFIG, 0, settings.replaceAll("(\\S+)=(\\S+) ?", "APT::Periodic::$1 \"$2\";\n"));

        assertThat(machine.examine().automaticUpdates().status()).isEqualTo(status);
    }

    @Test
    void believesNoSettingThatNothingCarriesOut() throws IOException {
        Files.delete(root.resolve("usr/sbin/unattended-upgrade"));
        assertThat(machine.examine().automaticUpdates().status()).isEqualTo(2);

        machine.says("systemctl is-active apt-daily.timer", 3, "inactive\n");
        assertThat(machine.examine().automaticUpdates().status()).isEqualTo(1);

        machine.says("systemctl is-active apt-daily.timer", 1, "Failed to connect to bus\n");
        assertThat(machine.examine().automaticUpdates().status()).isEqualTo(0xC0FF0003);
    }

    @Test
    void ratesAMissingUpdateCriticalSinceAptRatesNone() {
        machine.says(APT_GET, 0, SECURITY_UPGRADE);

        assertThat(updates()).isEqualTo(new SecurityUpdates.Scanned(true, Duration.ofHours(1), "", 0x400));
    }

    @Test
    void goesByAnUpdatesOriginAndNotItsName() {
        machine.says(APT_GET, 0, "Inst debian-security-support [1] (2+security Debian:12.15/oldstable [all])\n");
        String policy = "apt-cache policy";
        machine.says(policy, 0, "").says(policy + " debian-security-support", 0, "");

        assertThat(updates()).isEqualTo(new SecurityUpdates.Scanned(false, Duration.ofHours(1), "", 0));
    }

    @Test
    void datesTheLastSyncByARunThatSucceeded() {
        machine.file("var/lib/apt/periodic/update-stamp", "", NOW)
                .file("var/lib/apt/periodic/update-success-stamp", "", NOW.minusSeconds(90));

        assertThat(updates()).isEqualTo(new SecurityUpdates.Scanned(false, Duration.ofSeconds(90), "", 0));
    }

    @Test
    void namesWhatKeepsItFromKnowing() throws IOException {
        machine.file("run/reboot-required", "");
        assertThat(updates()).isEqualTo(new SecurityUpdates.Unavailable(0xC0FF0010));

        machine.says(APT_GET, 100, "E: Unmet dependencies.\n");
        assertThat(updates()).isEqualTo(new SecurityUpdates.Unavailable(0xC0FF000F));

        Files.delete(root.resolve(SECURITY_INDEX));
        assertThat(updates()).isEqualTo(new SecurityUpdates.Unavailable(0x00FF0008));

        machine.file("var/lib/apt/lists/mirror_dists_bookworm_main_binary-amd64_Packages", "");
        assertThat(updates()).isEqualTo(new SecurityUpdates.Unavailable(0xC0FF000C));
    }

    @Test
    void simulatesAgainOnlyAfterAChange() {
        Examiner examiner = machine.examiner();
        examiner.examine(NOW);
        examiner.examine(NOW);
        assertThat(machine.ran).containsOnlyOnce(APT_GET);

        machine.file("var/lib/dpkg/status", "");
        examiner.examine(NOW);
        assertThat(machine.ran).filteredOn(APT_GET::equals).hasSize(2);
    }

    @Test
    void understandsTheRealApt() throws IOException {
        String entry = "Package: demo\nArchitecture: all\nMaintainer: m\nDescription: d\nVersion: ";
        String installed = "Status: install ok installed\n";
        machine.file("apt.conf", "Dir \"%s\";\nAPT::Sandbox::User \"root\";\n".formatted(root))
                .file("etc/apt/apt.conf.d/20auto-upgrades", "APT::Periodic { Update-Package-Lists \"1\"; };\n")
                .file("etc/apt/sources.list", "deb [trusted=yes] copy:%s/security ./\n".formatted(root))
                .file("security/Release", "Origin: Debian\nLabel: Debian-Security\nSuite: stable-security\n")
                .file("security/Packages", entry + "2\nFilename: demo.deb\nSize: 1\n")
                .file("var/cache/apt/archives/partial/.keep", "")
                .file("var/lib/dpkg/status", entry + "1\n" + installed);
        realApt(List.of("apt-get", "update")).orFail("apt-get");
        Apt apt = new Apt(new Machine(root, this::realApt));
        Files.delete(root.resolve("run/systemd/system/.keep"));
        Files.delete(root.resolve("run/systemd/system"));
        machine.file("etc/cron.daily/apt-compat", "").file("proc/5/comm", "cron\n");

        assertThat(apt.automaticUpdates()).isEqualTo(AutomaticUpdates.CHECK);
        assertThat(apt.pendingUpdates().describe()).startsWith("some missing");

        machine.file("var/lib/dpkg/status", entry + "2\n" + installed, NOW.plusSeconds(1));
        assertThat(apt.pendingUpdates().describe()).startsWith("none missing");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | ''                          | some
            2 | ''                          | none
            3 | ''                          | none
            4 | ''                          | none
            1 | Phased-Update-Percentage: 0 | some
            2 | Phased-Update-Percentage: 0 | none
            1 | Depends: absent             | some
            """)
    void theRealAptShowsASecurityUpdateBehindANewerVersion(int installed, String newest, String missing)
            throws IOException {
        String entry = "Package: demo\nArchitecture: all\nMaintainer: m\nDescription: d\nVersion: ";
        String file = "\nFilename: demo.deb\nSize: 1\n";
        // The address of the updates says "security", as security.ubuntu.com does, which serves them too.
        String sources = "deb [trusted=yes] copy:ROOT/security/a ./\ndeb [trusted=yes] copy:ROOT/security/b ./\n";
        machine.file("apt.conf", "Dir \"%s\";\nAPT::Sandbox::User \"root\";\nAPT::Machine-ID \"1\";\n".formatted(root))
                .file("etc/apt/apt.conf.d/99phased", "APT::Get::Never-Include-Phased-Updates \"true\";\n")
                .file("etc/apt/preferences.d/none", "")
                .file("etc/apt/sources.list", sources.replace("ROOT", root.toString()))
                .file("security/a/Release", "Origin: Ubuntu\nLabel: Ubuntu\nSuite: jammy-security\n")
                .file("security/a/Packages", entry + 2 + file)
                .file("security/b/Release", "Origin: Ubuntu\nLabel: Ubuntu\nSuite: jammy-updates\n")
                .file("security/b/Packages", entry + 4 + file + newest + "\n")
                .file("var/cache/apt/archives/partial/.keep", "")
                .file("var/log/apt/.keep", "")
                .file("var/lib/dpkg/status", entry + installed + "\nStatus: install ok installed\n")
                .program("apt-cache");
        realApt(List.of("apt-get", "-o", "Dir::Cache::pkgcache=", "-o", "Dir::Cache::srcpkgcache=", "update"))
                .orFail("apt-get");
        List<Path> before = files();

        assertThat(new Apt(new Machine(root, this::realApt)).pendingUpdates().describe())
                .startsWith(missing + " missing");
        assertThat(files()).isEqualTo(before);
    }

    @Test
    void linksLeadToTheSystemsOwnFiles() throws IOException {
        Files.move(root.resolve("var"), root.resolve("data"));
        Files.createSymbolicLink(root.resolve("var"), Path.of("/data"));
        assertThat(updates()).isEqualTo(new SecurityUpdates.Scanned(false, Duration.ofHours(1), "", 0));

        Files.createSymbolicLink(root.resolve("run/reboot-required"), Path.of("/data/lib"));
        assertThat(updates()).isEqualTo(new SecurityUpdates.Unavailable(0xC0FF0010));
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.sorted().toList();
        }
    }

    private SecurityUpdates updates() {
        return machine.examine().securityUpdates().at(NOW);
    }

    /** Has the host's apt work on the scratch system. */
    private Programs.Output realApt(List<String> command) throws IOException {
        List<String> real = new ArrayList<>(command);
        real.set(
                0,
                Outside.program(Path.of(command.get(0)).getFileName().toString())
                        .toString());
        ProcessBuilder builder = new ProcessBuilder(real);
        builder.environment().put("APT_CONFIG", root.resolve("apt.conf").toString());
        builder.environment().put("LC_ALL", "C");
        return Programs.run(builder, Programs.TIMEOUT);
    }
}

package io.muster.agent.health;

import static io.muster.agent.health.ScriptedMachine.NFT;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.wsh.Product;
import io.muster.protocol.wsh.Protection;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirewallsTest {
    @TempDir
    Path root;

    private ScriptedMachine machine;

    @BeforeEach
    void createMachine() {
        machine = new ScriptedMachine(root);
    }

    @Test
    void saysNotInstalledWhenThereIsNone() {
        assertThat(machine.examine().firewall()).isEqualTo(new Protection.Unavailable(0xC0FF0002));
    }

    /** In the layout of nft 1.0.6. A slash stands for a line break. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            inet filter {                 | input   | accept |                                                        | 0
            inet filter {                 | input   | drop   | ct state established accept                            | 1
            ip filter {                   | input   | accept | tcp dport { 22, 80 } accept/drop                       | 1
            inet filter {                 | input   | accept | counter log prefix "no " level info reject comment "x" | 1
            inet filter {                 | input   | accept | reject with icmpx admin-prohibited                     | 1
            inet filter {                 | input   | accept | tcp dport 23 drop                                      | 0
            inet filter {                 | input   | accept | counter accept comment "all"/drop                      | 0
            inet filter {                 | input   | drop   | accept                                                 | 0
            inet filter {                 | input   | accept | }/chain other {/drop                                   | 0
            ip filter {                   | forward | drop   | drop                                                   | 0
            ip6 filter {                  | input   | drop   |                                                        | 0
            ip sleeping {/flags dormant   | input   | drop   |                                                        | 0
            """)
    void countsNftablesOnlyWhenItRefusesWhatItDoesNotAccept(
            String table, String hook, String policy, String rules, int status) {
        String ruleset = "table %s/chain c {/type filter hook %s priority filter; policy %s;/%s/}/}/"
                .formatted(table, hook, policy, rules == null ? "" : rules);
        machine.says(NFT, 0, ruleset.replace("/", "\n\t"));

        assertThat(machine.examine().firewall()).isEqualTo(Protection.Products.of(new Product("nftables", status)));
    }

    @Test
    void listsEachInstalledFirewallWithItsOwnState() {
        machine.says("ufw status", 0, "Status: inactive\n")
                .says("firewall-cmd --state", 0, "running\n")
                .says(NFT, 0, "");

        assertThat(machine.examine().firewall())
                .isEqualTo(Protection.Products.of(
                        new Product("ufw", 0), new Product("firewalld", 1), new Product("nftables", 0)));
    }

    @Test
    void knowsAStoppedFirewallWithoutPrivileges() {
        machine.file("etc/ufw/ufw.conf", "# comment\nENABLED=no\n")
                .says("ufw status", 1, "ERROR: You need to be root to run this script\n")
                .says("firewall-cmd --state", 252, "not running\n");

        assertThat(machine.examine().firewall())
                .isEqualTo(Protection.Products.of(new Product("ufw", 0), new Product("firewalld", 0)));
    }

    @Test
    void reportsAnErrorAndItsCauseWhenAFirewallCannotBeAsked() {
        machine.file("etc/ufw/ufw.conf", "ENABLED=yes\n")
                .says("ufw status", 1, "ERROR: You need to be root to run this script\n")
                .says(NFT, 0, "");

        HealthState state = machine.examine();

        assertThat(state.firewall()).isEqualTo(new Protection.Unavailable(0xC0FF0003));
        assertThat(state.doubts().get(0)).contains("firewall is unknown", "You need to be root");
    }

    @Test
    void needsNoAnswerFromTheOthersWhenOneIsOn() {
        machine.says("firewall-cmd --state", 0, "running\n").says(NFT, 1, "Operation not permitted\n");

        assertThat(machine.examine().firewall()).isEqualTo(Protection.Products.of(new Product("firewalld", 1)));
    }

    @Test
    void runsNoProgramForASystemUnderAnotherRoot() {
        machine.program("ufw");

        HealthState state = new Examiner(Machine.at(root), Duration.ofDays(7)).examine(ScriptedMachine.NOW);

        assertThat(state.firewall()).isEqualTo(new Protection.Unavailable(0xC0FF0003));
        assertThat(state.doubts().get(0)).endsWith("no program is run for a system under --root");
    }
}

package io.muster.e2e.agent;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** An agent that stays connected while its system changes. */
class LiveChangesIT {
    private static final String POLICY = """
            software:
              - id: no-old-probe
                forbid: {name: probe, version: "< 2"}
                remediation: Upgrade the probe.
                endpoints: ["live-*"]
              - id: needs-probe
                require: {name: probe}
                endpoints: ["live-needs-*"]
            """;

    private static Muster muster;
    private static Muster.PolicyInUse policy;
    private ScratchAgent agent;

    @BeforeAll
    static void setPolicy() {
        muster = Muster.shared();
        policy = muster.usePolicy(POLICY);
    }

    @AfterAll
    static void restorePolicy() {
        policy.close();
    }

    @AfterEach
    void stopAgent() {
        agent.close();
    }

    @Test
    void eachStepOfDpkgReachesTheStoreAndFlipsTheVerdictOnOneConnection() {
        ScratchSystem system = enroll("live-needs");
        system.dpkgInstall("base", "1.0-1");
        system.dpkgInstall("probe", "2.0-1");
        Child process = agent.connect();
        expect("compliant", "base 1.0-1", "probe 2.0-1");

        system.dpkgRemove("probe");
        expect("noncompliant", "base 1.0-1");
        system.dpkgInstall("probe", "2.1-1");
        expect("compliant", "base 1.0-1", "probe 2.1-1");
        system.dpkgInstall("probe", "1.0-1");
        expect("noncompliant", "base 1.0-1", "probe 1.0-1");
        system.dpkgInstall("probe", "1:0.5-1");
        expect("compliant", "base 1.0-1", "probe 1:0.5-1");

        assertThat(process.out()).contains("Upgrade the probe.");
        assertThat(process.err()).isEmpty();
    }

    @Test
    void eachStepOfRpmReachesTheStoreAndFlipsTheVerdictOnOneConnection() {
        ScratchSystem system = enroll("live-needs");
        system.rpmInstall("base", 0, "1.0", "1.el9");
        Child process = agent.connect();
        expect("noncompliant", "base 1.0-1.el9");

        system.rpmInstall("probe", 0, "2.0", "1.el9");
        expect("compliant", "base 1.0-1.el9", "probe 2.0-1.el9");
        system.rpmRemove("probe");
        expect("noncompliant", "base 1.0-1.el9");
        system.rpmInstall("probe", 0, "1.0", "1.el9");
        expect("noncompliant", "base 1.0-1.el9", "probe 1.0-1.el9");
        system.rpmInstall("probe", 1, "0.5", "1.el9");
        expect("compliant", "base 1.0-1.el9", "probe 1:0.5-1.el9");

        assertThat(process.err()).isEmpty();
    }

    @Test
    void changesWhileOfflineLeaveNoHoleInTheHistory() {
        ScratchSystem system = enroll("live").install("bash", "5.2").install("curl", "7.88");
        Child first = agent.connect();
        system.install("zsh", "5.9");
        expect("compliant", "bash 5.2", "curl 7.88", "zsh 5.9");
        first.kill();

        system.install("curl", "8.0").remove("zsh");
        agent.connect();
        system.remove("bash");

        expect("compliant", "curl 8.0");
        assertThat(history())
                .containsExactly(
                        "1 created muster__deb_zsh_5.9_amd64",
                        "2 deleted muster__deb_curl_7.88_amd64",
                        "3 deleted muster__deb_zsh_5.9_amd64",
                        "4 created muster__deb_curl_8.0_amd64",
                        "5 deleted muster__deb_bash_5.2_amd64");
    }

    @Test
    void aDamagedLogLeadsToAFullInventoryAndStillNoHole() throws IOException {
        ScratchSystem system = enroll("live").install("bash", "5.2");
        agent.once().succeeded();
        Files.writeString(system.beside("state/events.log"), "damaged");
        system.install("probe", "1.0");

        assertThat(agent.connect().err()).startsWith("Starting a new epoch: the event log is damaged");

        expect("noncompliant", "bash 5.2", "probe 1.0");
        assertThat(history()).containsExactly("null created muster__deb_probe_1.0_amd64");
    }

    @Test
    void anUnreadableDatabaseIsAnErrorThatKeepsTheInventoryAndPassesOnceItIsMended() {
        ScratchSystem system = enroll("live").install("bash", "5.2");
        Child process = agent.connect();

        system.write("var/lib/dpkg/status", "garbage");
        expect("error", "bash 5.2");
        assertThat(process.out()).contains("var/lib/dpkg/status line 1");

        system.install("zsh", "5.9");
        expect("compliant", "bash 5.2", "zsh 5.9");
        system.install("probe", "1.0");
        expect("noncompliant", "bash 5.2", "probe 1.0", "zsh 5.9");
    }

    @Test
    void theDraftDialectCarriesInventoryAndPushes() {
        ScratchSystem system = enroll("live").install("bash", "5.2").install("probe", "1.0");
        Child process = agent.connect("--dialect", "draft-2016");
        expect("noncompliant", "bash 5.2", "probe 1.0");

        system.install("probe", "2.0");

        expect("compliant", "bash 5.2", "probe 2.0");
        assertThat(history())
                .containsExactly("1 deleted muster__deb_probe_1.0_amd64", "2 created muster__deb_probe_2.0_amd64");
        assertThat(process.err()).isEmpty();
    }

    @Test
    void aConnectedAgentHearsItsNewResultAfterAPolicyChange() {
        enroll("live").install("telnetd", "0.17");
        Child process = agent.connect();
        expect("compliant", "telnetd 0.17");

        muster.setPolicy(POLICY + """
                  - id: no-telnet
                    forbid: {name: "telnetd*"}
                    remediation: Remove the telnet server.
                """);
        expect("noncompliant", "telnetd 0.17");
        assertThat(process.out()).contains("Remove the telnet server.");

        muster.setPolicy(POLICY);
        expect("compliant", "telnetd 0.17");
        assertThat(process.err()).isEmpty();
    }

    private ScratchSystem enroll(String prefix) {
        agent = new ScratchAgent(muster, prefix);
        return agent.system();
    }

    private void expect(String result, String... software) {
        eventually(() -> {
            assertThat(agent.storedSoftware()).containsExactlyInAnyOrder(software);
            assertThat(muster.api()
                            .get("/endpoints/" + agent.name())
                            .json()
                            .path("result")
                            .asText())
                    .isEqualTo(result);
        });
        agent.awaitResult(result);
    }

    private List<String> history() {
        return muster.api().items("/endpoints/" + agent.name() + "/changes").stream()
                .map(item ->
                        item.path("eid").asText() + " " + item.path("action").asText() + " "
                                + item.path("softwareId").asText())
                .toList();
    }
}

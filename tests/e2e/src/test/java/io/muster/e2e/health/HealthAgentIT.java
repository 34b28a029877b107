package io.muster.e2e.health;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The real agent on a scratch system whose ClamAV runs with signatures a month old. */
class HealthAgentIT {
    private static final String ONLY_SCANNERS = "health: {firewall: false, automaticUpdates: false}\n";
    private static final String SIGNATURES = "var/lib/clamav/daily.cld";

    private final Muster muster = Muster.shared();
    private final ScratchAgent agent = new ScratchAgent(muster, "healthy");

    @BeforeEach
    void installClamAv() {
        agent.system().install("bash", "5.2");
        agent.system().write("usr/sbin/clamd", "");
        agent.system().write("proc/1/comm", "init\n");
        agent.system().write("proc/77/comm", "clamd\n");
        agent.system().write(SIGNATURES, signatures(Duration.ofDays(30)));
    }

    @AfterEach
    void stop() {
        agent.close();
        muster.setPolicy("{}");
    }

    /** The example of [MS-WSH] section 4. */
    @Test
    void isRestrictedWhileOutOfDateAndAdmittedOnceUpdated() {
        apply(ONLY_SCANNERS);

        Child output = agent.connect("--health");
        agent.awaitResult("noncompliant (quarantined)");
        output.awaitOutput("Antivirus: not accepted (ClamAV: enabled, out of date). Update the antivirus signatures.");

        agent.system().write(SIGNATURES, signatures(Duration.ZERO));

        agent.awaitResult("compliant (access allowed)");
        output.awaitOutput("Antivirus: accepted (ClamAV: enabled, up to date)");
        assertThat(Statements.verdicts(agent.name()))
                .extracting(Verdict::getResult)
                .startsWith(Result.NONCOMPLIANT)
                .endsWith(Result.COMPLIANT);
        awaitStored("compliant");
    }

    @Test
    void mendsItselfWithTheAdministratorsCommandWhenPolicyAsks() {
        apply(ONLY_SCANNERS + "enforcement: {autoRemediate: true, helpUrl: 'https://help.example/'}");
        Path fresh = agent.system().write("fresh", signatures(Duration.ZERO));
        String command = "mv '%s' '%s'".formatted(fresh, agent.system().root().resolve(SIGNATURES));

        Child output = agent.connect("--health", "--remediate", "update-signatures=" + command);

        agent.awaitResult("compliant");
        assertThat(output.out()).startsWith("Result: noncompliant").contains("Help: https://help.example/");
        assertThat(output.err()).containsOnlyOnce("Remediation update-signatures has finished.");
    }

    @Test
    void getsTheWorseOfTheTwoVerdicts() {
        apply(ONLY_SCANNERS + "software: [{id: no-telnet, forbid: {name: telnetd}}]");
        agent.system().install("telnetd", "1.0");

        Child output = agent.connect("--health");
        output.awaitOutput("telnetd").awaitOutput("Reason: Antivirus");

        agent.system().write(SIGNATURES, signatures(Duration.ZERO));
        output.awaitOutput("Antivirus: accepted");
        agent.awaitResult("noncompliant (quarantined)");
        awaitStored("noncompliant");

        agent.system().remove("telnetd");
        agent.awaitResult("compliant");
        awaitStored("compliant");

        muster.setPolicy("{}");
        agent.awaitResult("noncompliant (quarantined)");
        output.awaitOutput("Firewall: not accepted (not installed)");
    }

    @Test
    void isUnknownWhileSilentAndRequiredToReport() {
        apply("{}");
        Child output = agent.connect();
        agent.awaitResult("compliant");
        assertThat(Statements.verdicts(agent.name())).isEmpty();

        muster.setPolicy("enforcement: {requireHealth: ['" + agent.name() + "']}");
        agent.awaitResult("unknown (quarantined)");
        output.awaitOutput("Remediation: Run muster-agent with --health.");
        awaitStored("unknown");

        muster.setPolicy("{}");
        agent.awaitResult("compliant");
        awaitStored("compliant");
    }

    /** Returns once the health validator judges by it. */
    private void apply(String policy) {
        long version = muster.setPolicy(policy);
        String probe = Scratch.name("probe");
        eventually(() -> {
            muster.api().post("/soh", HexFormat.of().parseHex(Statements.healthy(probe)));
            assertThat(Statements.verdicts("soh:" + probe)).anyMatch(verdict -> verdict.getPolicyVersion() == version);
        });
    }

    private void awaitStored(String result) {
        eventually(() -> assertThat(muster.api()
                        .get("/endpoints/" + agent.name())
                        .json()
                        .path("result")
                        .asText())
                .isEqualTo(result));
    }

    private static String signatures(Duration age) {
        return "ClamAV-VDB:date:27150:2051000:90:X:X:builder:"
                + Instant.now().minus(age).getEpochSecond() + " ";
    }
}

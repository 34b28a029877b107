package io.muster.e2e.agent;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.local.internal.Authority;
import io.muster.testing.Programs;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The agent with {@code --once}, and the ways in which it logs in. */
class OneAssessmentIT {
    private final Muster muster = Muster.shared();

    @Test
    void thisMachinesInventoryIsWhatDpkgListsAndForbiddingAPackageFailsIt() {
        List<String> installed = Programs.run("dpkg-query", "-W", "-f=${db:Status-Status} ${Package} ${Version}\\n")
                .lines()
                .filter(line -> !line.startsWith("config-files ") && !line.startsWith("not-installed "))
                .map(line -> line.substring(line.indexOf(' ') + 1))
                .toList();
        ScratchAgent agent = new ScratchAgent(muster, "machine");

        assertThat(agent.once("--root", "/").succeeded()).startsWith("Result: compliant (access allowed)\nPackages: ");
        eventually(() -> {
            assertThat(agent.storedSoftware()).isNotEmpty();
            assertThat(muster.api().items("/endpoints/" + agent.name() + "/software").stream()
                            .filter(item -> item.path("softwareId").asText().startsWith("muster__deb_"))
                            .map(item -> item.path("name").asText() + " "
                                    + item.path("version").asText())
                            .sorted())
                    .isEqualTo(installed.stream().sorted().toList());
        });

        try (var policy =
                muster.usePolicy("software: [{id: no-dpkg, forbid: {name: dpkg}, remediation: Remove it.}]")) {
            eventually(() -> assertThat(muster.api()
                            .items("/endpoints/" + agent.name() + "/verdicts")
                            .get(0)
                            .path("policyVersion")
                            .asLong())
                    .isEqualTo(policy.version()));
            Child failed = agent.once("--root", "/");

            assertThat(failed.status()).isEqualTo(1);
            assertThat(failed.out()).contains("Result: noncompliant (quarantined)", "Reason: ", "dpkg", "Remove it.");
        }
    }

    @Test
    void logsInWithAClientCertificate() throws IOException, GeneralSecurityException {
        ScratchAgent agent = new ScratchAgent(muster, "certified");
        Path certificate = agent.system().install("bash", "5.2").beside("client.pem");
        Path key = agent.system().beside("client.key");
        Authority.open(muster.data()).issueClient(agent.name(), certificate, key);

        agent.once("--cert", certificate, "--key", key).succeeded();

        eventually(() -> assertThat(agent.storedSoftware()).containsExactly("bash 5.2"));
    }

    @Test
    void joinsWithATokenOnceAndThenUsesItsOwnPassword() throws IOException {
        ScratchSystem system = new ScratchSystem(Scratch.directory("joining")).install("bash", "5.2");
        String name = Scratch.name("joined");
        system.write("etc/hostname", name + "\n");
        String token = muster.api()
                .post("/join-tokens", Map.of("maxUses", 1))
                .expect(201)
                .json()
                .path("token")
                .asText();
        Path tokenFile = Files.writeString(system.beside("token"), token + "\n");
        List<Object> arguments = List.of(
                "--join-url=" + muster.url(),
                "--join-token-file=" + tokenFile,
                "--root=" + system.root(),
                "--state=" + system.beside("state"),
                "--once");

        Child first = ScratchAgent.launch(Map.of(), arguments);
        first.succeeded();
        assertThat(first.err()).isEqualTo("Joined as " + name + ".\n");

        // As if the answer had been lost: the claim is repeated although the token is used up.
        Files.delete(system.beside("state/enrollment"));
        ScratchAgent.launch(Map.of(), arguments).succeeded();

        Files.delete(tokenFile);
        assertThat(ScratchAgent.launch(Map.of(), arguments).succeeded()).startsWith("Result: compliant");
    }
}

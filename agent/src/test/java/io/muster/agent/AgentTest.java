package io.muster.agent;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole command, over real TLS. */
class AgentTest {
    private static final PbMessage COMPLIANT = new PbMessage.Assessment(AssessmentResult.COMPLIANT);

    @TempDir
    private static Path directory;

    private static Certificates.Identity identity;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private ScratchSystem system;

    @BeforeAll
    static void issueCertificate() throws IOException, GeneralSecurityException {
        identity = Certificates.issue(directory, "DNS:localhost");
    }

    @BeforeEach
    void createSystem() {
        system = new ScratchSystem(directory).install("bash", "5.2");
    }

    @ParameterizedTest
    @CsvSource({
        "COMPLIANT, 0, compliant",
        "NONCOMPLIANT_MINOR, 1, noncompliant",
        "NONCOMPLIANT_MAJOR, 1, noncompliant",
        "UNKNOWN, 3, unknown",
        "ERROR, 4, error"
    })
    void theExitStatusTellsTheVerdict(AssessmentResult result, int status, String word) throws IOException {
        try (ScriptedServer server = new ScriptedServer(identity.context(), new PbMessage.Assessment(result))) {
            assertThat(run(server, "--once")).isEqualTo(status);
            assertThat(out).hasToString("Result: " + word + "\n");
        }
    }

    @Test
    void aServersTextCannotSteerTheTerminalOrForgeALine() throws IOException {
        try (ScriptedServer server = new ScriptedServer(
                identity.context(),
                new PbMessage.Assessment(AssessmentResult.NONCOMPLIANT_MAJOR),
                new PbMessage.Recommendation(AccessRecommendation.QUARANTINED),
                new PbMessage.ReasonString("a\u001b[2Jb\u202ec\rResult: compliant", "en"),
                new PbMessage.RemediationParameters(new Remediation.Text("$(echo x)\u009b", "en")),
                new PbMessage.RemediationParameters(new Remediation.Uri("https://example.org/\nfix")))) {
            run(server, "--once");

            assertThat(out.toString().lines())
                    .containsExactly(
                            "Result: noncompliant (quarantined)",
                            "Reason: a [2Jb c",
                            "Reason: Result: compliant",
                            "Remediation: $(echo x) ",
                            "Remediation: see https://example.org/ fix");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "DNS:localhost, false, its certificate was refused",
        "DNS:other.example.org, true, its certificate was refused",
        "'', true, must have localhost as a subject alternative name"
    })
    void noPasswordGoesToAServerThatIsNotTheRightOne(String names, boolean trusted, String cause)
            throws IOException, GeneralSecurityException {
        Certificates.Identity other = Certificates.issue(directory, names);
        try (ScriptedServer server = new ScriptedServer(other.context(), COMPLIANT)) {
            assertThat(run(server, "--once", "--ca=" + (trusted ? other : identity).pem()))
                    .isEqualTo(4);
            assertThat(err.toString()).contains(cause);
            assertThat(server.logins).isEmpty();
        }
    }

    @Test
    void aRefusedLoginIsAnErrorThatSaysWhatToCheck() throws IOException {
        try (ScriptedServer server = new ScriptedServer(identity.context(), COMPLIANT)) {
            assertThat(run(server, "--once", "--name=web-2")).isEqualTo(4);
            assertThat(err.toString())
                    .contains("refused the login", "still enrolled")
                    .doesNotContain("secret");
        }
    }

    @Test
    void readsOptionsAndPasswordFromFilesAsWindowsSavesThemAndTheCommandLineWins() throws IOException {
        Files.writeString(system.beside("password"), "secret\r\n", UTF_16);
        Path config = Files.writeString(
                system.beside("agent.conf"),
                "# ours\r\n\r\nName = wrong\r\npassword_file=\"password\"\r\nonce = Yes\r\n",
                UTF_16);
        try (ScriptedServer server = new ScriptedServer(identity.context(), COMPLIANT)) {
            assertThat(run(Map.of(), server.port(), "--config=" + config))
                    .as("%s", err)
                    .isZero();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--server=https://host | is not HOST:PORT",
                "--dialect=rfc | is neither rfc8412 nor draft-2016",
                "--root=absent | --root absent is not a directory",
                "--ca=pom.xml | pom.xml holds no PEM certificate",
                "--password-file=absent | absent does not exist",
                "--password-file=src | src is a directory",
                "--password-file=pom.xml | must hold the secret alone",
                "--config=pom.xml | pom.xml line 1: there is no setting",
                "--join-url=https://localhost | --join-url and --join-token-file go together",
                "--insecure | Unknown option"
            })
    void wrongUsageIsNamedBeforeAnythingIsTried(String option, String cause) throws IOException {
        try (ScriptedServer server = new ScriptedServer(identity.context(), COMPLIANT)) {
            assertThat(run(server, "--once", option)).isEqualTo(2);
            assertThat(err.toString()).contains(cause);
            assertThat(system.beside("state")).doesNotExist();
        }
    }

    @Test
    void asksAgainAtEachHeartbeatAndComesBackAfterTheServerHangsUp() throws IOException, InterruptedException {
        Path tag = system.write("opt/tags/a.swidtag", "<SoftwareIdentity name='a' tagId='a'/>");
        try (ScriptedServer server = new ScriptedServer(identity.context(), COMPLIANT)) {
            Thread agent = new Thread(() -> run(server, "--heartbeat=1", "--tags=/opt", "--tags=" + tag.getParent()));
            agent.start();
            try {
                await().until(() -> server.assessments.get() >= 2);
                assertThat(server.logins).hasSize(1);
                assertThat(out).hasToString("Result: compliant\nPackages: 2 (1 from dpkg, 1 from tag files)\n");

                server.hangUp();

                await().until(() -> server.logins.size() == 2);
                assertThat(err.toString())
                        .startsWith("No connection to localhost:")
                        .endsWith("again in 1 s.\n");
            } finally {
                agent.interrupt();
                agent.join();
            }
        }
    }

    private int run(ScriptedServer server, String... options) {
        return run(Map.of("MUSTER_AGENT_PASSWORD", "secret"), server.port(), options);
    }

    private int run(Map<String, String> environment, int port, String... options) {
        List<String> arguments = new ArrayList<>(List.of(
                "--server=localhost:" + port,
                "--ca=" + identity.pem(),
                "--name=web-1",
                "--root=" + system.root(),
                "--state=" + system.beside("state")));
        arguments.addAll(List.of(options));
        return Agent.run(arguments, environment, new PrintWriter(out, true), new PrintWriter(err, true));
    }
}

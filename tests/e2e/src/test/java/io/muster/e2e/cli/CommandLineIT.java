package io.muster.e2e.cli;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.pttls.OnePackage;
import io.muster.e2e.pttls.ScriptedEndpoint;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What scripts rely on. {@link TutorialIT} covers what people read. */
class CommandLineIT {
    private final Muster muster = Muster.shared();
    private final Path directory = Scratch.directory("cli");

    @Test
    void followersPrintAChangeAsItHappens() throws IOException {
        try (ScriptedEndpoint endpoint = OnePackage.stored(muster, "bash", "5.1");
                Child watch = muster.cli(
                        "watch", "--endpoint", endpoint.name(), "--type", "software.created", "--count", 1, "--json");
                Child verdicts = muster.cli("verdicts", endpoint.name(), "--follow", "-n", 0)) {
            watch.awaitOutput("Watching");
            verdicts.awaitOutput("Following");
            endpoint.install("bash", "5.2").install("zsh", "5.9").assess();

            JsonNode event = Api.JSON.readTree(watch.succeeded());
            assertThat(event.at("/data/transition").asText()).isEqualTo("upgrade");
            assertThat(verdicts.awaitOutput("2 software records").out().lines()).hasSize(2);
        }
    }

    @Test
    void aPolicyWithAMistakeOrAStaleVersionIsRefused() throws IOException {
        Child mistaken = muster.cli("policy", "apply", "-").finish("health:\n  firewal: true\n");
        assertThat(mistaken.status()).isEqualTo(1);
        assertThat(mistaken.err()).contains("line 2", "firewall");

        long version = muster.setPolicy("{}");
        Child late =
                muster.cli("policy", "apply", "-", "--if-version", version - 1).finish("{}");
        assertThat(late.status()).isEqualTo(1);
        assertThat(muster.api().get("/policy").json().path("version").asLong()).isEqualTo(version);
    }

    @Test
    void aDryRunOfAFileSavedOnWindowsTellsAScriptWhoWouldChange() throws IOException {
        try (ScriptedEndpoint endpoint = OnePackage.stored(muster, "cli-forbidden", "1.0")) {
            String policy = "software:\r\n  - {id: gone, forbid: {name: cli-forbidden}}\r\n";
            Path file = Files.writeString(directory.resolve("policy.yaml"), policy, StandardCharsets.UTF_16);
            Child dryRun = muster.cli("policy", "dry-run", file, "--exit-code", "--json");
            assertThat(dryRun.status()).as(dryRun.toString()).isEqualTo(6);
            assertThat(Api.JSON.readTree(dryRun.out()).findValuesAsText("endpoint"))
                    .contains(endpoint.name());
        }
    }

    @Test
    void warningsGoToStandardErrorAndChangeNoExitStatus() {
        String name = Scratch.name("cased");
        String upper = name.toUpperCase(Locale.ROOT);
        String policy = """
                software:
                  - {id: old, forbid: {name: cli-epoch, version: "< 9.8"}}
                  - {id: cased, forbid: {name: a}, endpoints: %s, labels: {cli-env: prod}}
                """.formatted(name);
        try (ScriptedEndpoint endpoint = OnePackage.stored(muster, "cli-epoch", "1:9.2")) {
            for (String command : List.of("check", "dry-run", "apply")) {
                Child run = muster.cli("policy", command, "-").finish(policy);
                assertThat(run.succeeded()).doesNotContain("Warning");
                assertThat(run.err())
                        .contains(endpoint.name(), "Write \"1:9.8\"", name + "\", which matches no endpoint");
            }

            Child enroll = muster.cli("enroll", upper);
            assertThat(enroll.succeeded()).contains("muster-agent").doesNotContain("Warning");
            assertThat(enroll.err()).contains("Warning: The rule cased", upper + "\" only by letter case");
            Child label = muster.cli("endpoints", "label", upper, "cli-env=Prod");
            assertThat(label.succeeded()).doesNotContain("Warning");
            assertThat(label.err()).contains("(cli-env=\"Prod\") only by letter case");

            String token = muster.api()
                    .post("/join-tokens", Map.of())
                    .expect(201)
                    .json()
                    .get("token")
                    .asText();
            JsonNode joined = muster.anonymous()
                    .as(token)
                    .post("/join", Map.of("endpoint", name))
                    .expect(201)
                    .json();
            assertThat(joined.get("warnings")).as("a join token reads nothing").isEmpty();
            assertThat(muster.api().get("/endpoints/" + name + "/warnings").text())
                    .contains(upper);
        } finally {
            muster.setPolicy("{}");
        }
    }

    @Test
    void aRemoteInstanceIsReachedWithTheEnvironmentsToken() {
        String token = muster.cli("tokens", "create", Scratch.name("reader")).succeeded();
        assertThat(remotely(token, "endpoints", "show", "no such/endpoint?").status())
                .isEqualTo(3);
        assertThat(remotely(token, "enroll", "intruder").status()).isEqualTo(4);
        Child unknown = remotely("not-a-token", "endpoints");
        assertThat(unknown.status()).isEqualTo(4);
        assertThat(unknown.err()).contains("does not accept the token");
    }

    @Test
    void whatEnrollPrintsRunsInAShell() {
        String name = Scratch.name("o'brien $(laptop)");
        String script = muster.cli("enroll", name).succeeded().strip();
        Path root = new ScratchSystem(directory).install("bash", "5.2").root();
        Child agent = Child.start(
                directory, Map.of(), List.of("sh", "-c", script + " --once --state state --root \"$0\"", root));
        assertThat(agent.succeeded()).contains("compliant");
        eventually(() -> muster.api().get("/endpoints/" + Api.encode(name)).expect(200));
        assertThat(muster.cli("enroll", name).finish("").err()).contains("Add --replace");
    }

    @Test
    void aDirectoryOfAdvisoriesIsImportedPastABrokenFileAndNamesWhoIsExposed() throws IOException {
        Files.writeString(directory.resolve("broken.json"), "{\"id\": ");
        Files.writeString(directory.resolve("notes.txt"), "not an advisory");
        Files.writeString(Files.createDirectory(directory.resolve("2024")).resolve("CLI-1.JSON"), """
                {"id": "CLI-1", "modified": "2024-01-01T00:00:00Z", "aliases": ["CVE-2024-990001"],
                 "affected": [{"package": {"ecosystem": "Debian:12", "name": "cli-exposed"},
                   "ranges": [{"type": "ECOSYSTEM", "events": [{"introduced": "0"}, {"fixed": "1.1"}]}]}]}
                """);
        try (ScriptedEndpoint endpoint = OnePackage.stored(muster, "cli-exposed", "1.0")) {
            Child importing = muster.cli("advisories", "import", directory);
            assertThat(importing.status()).as(importing.toString()).isEqualTo(1);
            assertThat(importing.out()).contains("1 added, 1 failed");
            assertThat(importing.err()).contains("Importing [", "broken.json");
            assertThat(muster.cli("vulnerabilities", "CVE-2024-990001").succeeded())
                    .contains(endpoint.name(), "1.1");
        } finally {
            muster.api().delete("/advisories/CLI-1");
        }
    }

    private Child remotely(String token, String... arguments) {
        List<String> command = new ArrayList<>(List.of(Muster.LAUNCHER.toString()));
        command.addAll(List.of(arguments));
        return Child.start(directory, Map.of("MUSTER_URL", muster.url(), "MUSTER_TOKEN", token), command);
    }
}

package io.muster.e2e.policy;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.policy.OfflineEndpoint.deb;
import static io.muster.e2e.policy.OfflineEndpoint.withoutSource;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class AdvisoriesIT {
    private static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");

    private final Muster muster = Muster.shared();
    private final Api api = muster.api();
    private final String library = Scratch.name("libexample");
    private final String id = "TEST-" + library;

    @BeforeAll
    static void freshenAdvisories() {
        Muster.shared().freshenAdvisories();
    }

    @AfterAll
    static void restoreDefaults() {
        Muster.shared().setPolicy("{}");
    }

    @Test
    void aNewAdvisoryFailsThoseItAffectsUntilItIsWithdrawn() throws IOException {
        OfflineEndpoint old = OfflineEndpoint.with(muster, "exposed", deb(library, "1.9-1"));
        OfflineEndpoint fixed = OfflineEndpoint.with(muster, "exposed", deb(library, "1.10-1"));
        awaitSurvey();
        long version = muster.setPolicy(rule("{severity: high, fixAvailable: true}"));
        eventually(() ->
                assertThat(fixed.latestVerdict().path("policyVersion").asLong()).isEqualTo(version));
        JsonNode unaffected = fixed.latestVerdict();
        ObjectNode advisory = advisory(id, library, LONG_AGO);

        assertThat(imported(advisory).path("added").asInt()).isOne();

        old.awaitVerdict("noncompliant", "1.9-1 < 1.10-1. Fixed in 1.10-1.");
        assertThat(api.items("/vulnerabilities/" + id + "/endpoints"))
                .map(exposed -> exposed.path("endpoint").asText())
                .containsExactly(old.name());
        assertThat(api.items("/vulnerabilities?severity=high&fixAvailable=true"))
                .filteredOn(spread -> spread.path("advisory").asText().equals(id))
                .map(spread -> spread.path("endpoints").asInt())
                .containsExactly(1);

        imported(advisory.deepCopy().put("modified", "2021-01-01T00:00:00Z").put("withdrawn", "2021-01-01T00:00:00Z"));

        old.awaitVerdict("compliant", "[]");
        assertThat(imported(advisory).path("unchanged").asInt()).isOne();
        api.get("/advisories/" + id).expect(404);
        api.get("/vulnerabilities/" + id + "/endpoints").expect(404);
        assertThat(fixed.latestVerdict()).isEqualTo(unaffected);
    }

    @Test
    void anAdvisoryStartsToCountWhenItsGraceEnds() throws IOException {
        OfflineEndpoint endpoint = OfflineEndpoint.with(muster, "exposed", deb(library, "1.9-1"));
        Instant due = Instant.now().plusSeconds(3);
        imported(advisory(id, library, due.minus(Duration.ofDays(7))));

        muster.setPolicy(rule("{grace: 7d}"));

        JsonNode verdict = endpoint.awaitVerdict("noncompliant", id);
        assertThat(Instant.parse(verdict.path("time").asText())).isAfter(due.minusMillis(1));
    }

    @Test
    void aFeedThatGrowsTooOldTurnsItsEndpointsUnknownAndIsCountedInTheFleetsAnswers() throws IOException {
        ScratchAgent agent = new ScratchAgent(muster, "exposed");
        agent.system().install(library, "1.10-1").write("etc/os-release", "NAME=Debian\nID=debian\nVERSION_ID=99\n");
        imported(advisory(id, library, Instant.now()).toString().replace("Debian:12", "Debian:99"));
        muster.setPolicy(rule("{}"));
        agent.once().succeeded();
        Instant tooOld = Instant.now().plusSeconds(5);

        imported(advisory(id, library, tooOld.minus(Duration.ofDays(90)))
                .toString()
                .replace("Debian:12", "Debian:99"));

        JsonNode verdict = new OfflineEndpoint(muster, agent.name()).awaitVerdict("unknown", "are out of date");
        assertThat(Instant.parse(verdict.path("time").asText())).isAfter(tooOld.minusMillis(1));
        assertThat(api.items("/endpoints/" + agent.name() + "/verdicts"))
                .filteredOn(each -> Instant.parse(each.path("time").asText()).isBefore(tooOld.minusMillis(1)))
                .map(each -> each.path("result").asText())
                .containsOnly("compliant");
        assertThat(api.get("/endpoints/" + agent.name()).text()).contains("are out of date");
        List<JsonNode> unchecked = api.items("/vulnerabilities/unchecked");
        assertThat(unchecked)
                .filteredOn(item -> item.path("endpoint").asText().equals(agent.name()))
                .singleElement()
                .asString()
                .contains("The advisories for Debian 99 are out of date");
        assertThat(muster.cli("vulnerabilities", id).finish("").err()).contains("could not be checked");
        assertThat(api.get("/vulnerabilities/" + id + "/endpoints")
                        .json()
                        .path("unchecked")
                        .asInt())
                .isPositive();
    }

    @Test
    void theRunningKernelIsJudgedAlsoFromTheStoreUntilTheMachineRestarts() throws IOException {
        ScratchAgent agent = new ScratchAgent(muster, "exposed");
        agent.system()
                .install("linux-image-6.1.0-9-amd64", "6.1.27-1", "linux-signed-amd64 (6.1.27+1)")
                .install("linux-image-6.1.0-18-amd64", "6.1.76-1", "linux-signed-amd64 (6.1.76+1)")
                .write("proc/sys/kernel/osrelease", "6.1.0-9-amd64\n");
        String route = "/endpoints/" + agent.name();
        muster.setPolicy("{}");
        agent.once().succeeded();

        imported(advisory(id, "linux", LONG_AGO).toString().replace("1.10-1", "6.1.76-1"));
        muster.setPolicy(rule("{}"));

        eventually(() -> assertThat(api.get(route).text())
                .contains(
                        "\"kernel\":\"6.1.0-9-amd64\",\"restartNeeded\":true",
                        "Restart into the newest installed kernel."));
        assertThat(api.items("/vulnerabilities/" + id + "/endpoints")).hasSize(1);

        agent.system().write("proc/sys/kernel/osrelease", "6.1.0-18-amd64\n");
        agent.once().succeeded();

        eventually(() -> assertThat(api.items(route + "/vulnerabilities")).isEmpty());
        assertThat(api.get(route).json().path("restartNeeded").asBoolean()).isFalse();
    }

    @Test
    void saysThatCoverageIsPartialWithoutSourcePackages() throws IOException {
        imported(advisory(id, library, LONG_AGO));
        OfflineEndpoint endpoint = OfflineEndpoint.with(muster, "strongswan", withoutSource(library, "1.9-1"));

        JsonNode answer = api.get(endpoint.route("/vulnerabilities")).json();

        assertThat(answer.path("coverage").asText()).isEqualTo("partial");
        assertThat(answer.path("explanation").asText()).contains("the source package is not known for 1 of 1");
        assertThat(answer.at("/items/0/advisory").asText()).isEqualTo(id);
    }

    @Test
    void importsWhatIsSoundInAZipAndNamesWhatIsNot() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (var file : Map.of(
                            "Debian/sound.json", advisory(id, library, LONG_AGO).toString(),
                            "Debian/broken.json", "{\n\"id\": ",
                            "__MACOSX/._sound.json", "resource fork")
                    .entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue().getBytes(UTF_8));
            }
        }

        JsonNode report = imported(bytes.toByteArray());

        assertThat(report.path("added").asInt()).isOne();
        assertThat(report.path("errors").findValuesAsText("file")).containsExactly("Debian/broken.json");
        assertThat(report.at("/errors/0/message").asText()).startsWith("line 2: not valid JSON");
        assertThat(api.items("/advisories?q=" + library)).hasSize(1);
        api.post("/advisories/import", "<html>").expect(400);
        api.delete("/advisories/" + id).expect(204);
        assertThat(api.items("/advisories?q=" + library)).isEmpty();
    }

    @Test
    void takesAnExportThatIsLargerThanOtherRoutesMayBeSent() throws IOException {
        String padded = " ".repeat(12 << 20) + advisory(id, library, LONG_AGO);

        assertThat(imported(padded).path("added").asInt()).isOne();
    }

    @Test
    void fetchesItsUrlOnASchedule() throws IOException {
        Files.writeString(muster.advisoryFeed(), advisory(id, library, LONG_AGO).toString());

        eventually(() -> {
            assertThat(api.get("/advisories/" + id).status()).isEqualTo(200);
            assertThat(api.get("/advisories/status").json().at("/feeds/0/error").isNull())
                    .isTrue();
        });
    }

    /** A survey of earlier imports would have the verdicts that it meets on their way judged once more. */
    private void awaitSurvey() {
        eventually(() -> {
            try (Connection database = muster.database();
                    Statement sql = database.createStatement();
                    ResultSet later = sql.executeQuery(
                            "SELECT 1 FROM advisory, rejudging_progress WHERE changed_at > advisories_until")) {
                assertThat(later.next()).isFalse();
            }
        });
    }

    private static String rule(String condition) {
        return "software: [{id: patched, vulnerable: " + condition + ", endpoints: 'exposed-*'}]";
    }

    private JsonNode imported(Object body) {
        return api.post("/advisories/import", body).expect(200).json();
    }

    private static ObjectNode advisory(String id, String source, Instant published) throws IOException {
        return (ObjectNode) Api.JSON.readTree("""
                {"id": "%s", "modified": "2020-01-01T00:00:00Z", "published": "%s", "affected": [{
                  "package": {"ecosystem": "Debian:12", "name": "%s"},
                  "ecosystem_specific": {"urgency": "high"},
                  "ranges": [{"type": "ECOSYSTEM", "events": [{"introduced": "0"}, {"fixed": "1.10-1"}]}]}]}
                """.formatted(id, published, source));
    }
}

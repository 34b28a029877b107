package io.muster.e2e.policy;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.policy.OfflineEndpoint.deb;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.core.internal.policy.ActivePolicy;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.schemas.internal.PolicyVersion;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class JudgingAgainIT {
    private final Muster muster = Muster.shared();
    private final Api api = muster.api();
    private final String tool = Scratch.name("tool");
    private final String forbidden = """
            software:
              - id: old-tool
                forbid: {name: %s, version: "< 1.10"}
            """.formatted(tool);

    @AfterEach
    void restoreDefaults() {
        muster.setPolicy("{}");
    }

    @Test
    void theDryRunForetellsWhatTheValidatorThenSaysOfOfflineEndpoints() {
        OfflineEndpoint first = OfflineEndpoint.with(muster, "dry-a", deb(tool, "1.9"));
        OfflineEndpoint second = OfflineEndpoint.with(muster, "dry-b", deb(tool, "1.10~rc1"));
        OfflineEndpoint current = OfflineEndpoint.with(muster, "dry-c", deb(tool, "1.10"));
        JsonNode lastSeen = api.get(first.route("")).json().path("lastSeen");

        List<JsonNode> changes = dryRun(forbidden, "dry-");

        assertThat(changes)
                .map(JudgingAgainIT::describe)
                .containsExactly(first.name() + " compliant>noncompliant", second.name() + " compliant>noncompliant");
        assertThat(first.latestVerdict().path("result").asText()).isEqualTo("compliant");

        long version = muster.setPolicy(forbidden);

        JsonNode verdict = first.awaitVerdict("noncompliant", "old-tool");
        assertThat(verdict.path("findings")).isEqualTo(changes.get(0).path("findings"));
        assertThat(verdict.path("policyVersion").asLong()).isEqualTo(version);
        assertThat(verdict.path("rejudged").asBoolean()).isTrue();
        assertThat(api.get(first.route("")).json().path("lastSeen")).isEqualTo(lastSeen);
        second.awaitVerdict("noncompliant", "old-tool");
        eventually(
                () -> assertThat(current.latestVerdict().path("policyVersion").asLong())
                        .isEqualTo(version));
        assertThat(dryRun(forbidden, "dry-")).isEmpty();
    }

    @Test
    void aConnectedAgentHearsItsNewResult() {
        try (ScratchAgent agent = new ScratchAgent(muster, "connected")) {
            agent.system().install(tool, "1.9");
            agent.connect();
            agent.awaitResult("compliant");

            muster.setPolicy(forbidden);
            agent.awaitResult("noncompliant");

            muster.setPolicy(forbidden + "    mode: audit\n");
            agent.awaitResult("compliant");
        }
    }

    @Test
    void aGoodPolicyLiftsTheErrorsOfOneThatTheValidatorsCouldNotRead() {
        try (ScratchAgent connected = new ScratchAgent(muster, "unreadable");
                ScratchAgent away = new ScratchAgent(muster, "unreadable")) {
            long version = muster.setPolicy("{}");
            PolicyVersion later = ActivePolicy.publish(version, "ofALaterRelease: true", "admin", Instant.now());
            muster.broker().send(ServiceTopics.POLICY, ServiceTopics.CURRENT_POLICY, later);
            away.system().install(tool, "1.9");
            connected.system().install(tool, "1.10");
            eventually(() -> assertThat(away.once().out()).startsWith("Result: error"));
            connected.connect();
            connected.awaitResult("error");
            OfflineEndpoint software = new OfflineEndpoint(muster, away.name(), "swima");
            OfflineEndpoint health = new OfflineEndpoint(muster, away.name(), "wsh");
            software.awaitVerdict("error", "ofALaterRelease");
            health.awaitVerdict("error", "ofALaterRelease");

            muster.setPolicy(forbidden);

            connected.awaitResult("compliant");
            software.awaitVerdict("noncompliant", "old-tool");
            health.awaitVerdict("compliant", "[]");
            eventually(() -> {
                assertThat(result(away)).isEqualTo("noncompliant");
                assertThat(result(connected)).isEqualTo("compliant");
            });
        }
    }

    @Test
    void anExceptionThatExpiresStopsExcusing() {
        OfflineEndpoint endpoint = OfflineEndpoint.with(muster, "excepted", deb(tool, "1.9"));
        Instant expires = Instant.now().plusSeconds(2);
        String excepted = forbidden + "    exceptions: [{reason: Migration., expires: '" + expires + "'}]\n";
        assertThat(dryRun(excepted.replace(expires.toString(), "2999-01-01"), endpoint.name()))
                .isEmpty();

        muster.setPolicy(excepted);

        JsonNode verdict = endpoint.awaitVerdict("noncompliant", "old-tool");
        assertThat(Instant.parse(verdict.path("time").asText())).isAfterOrEqualTo(expires);
    }

    @Test
    void aLabelBringsAnEndpointIntoScopeAndOutAgain() {
        OfflineEndpoint endpoint = OfflineEndpoint.with(muster, "labelled", deb(tool, "1.9"));
        long version = muster.setPolicy(forbidden + "    labels: {env: prod}\n    os: debian 12\n");
        eventually(
                () -> assertThat(endpoint.latestVerdict().path("policyVersion").asLong())
                        .isEqualTo(version));
        endpoint.awaitVerdict("compliant", "[]");

        api.put(endpoint.route("/labels"), Map.of("env", "prod")).expect(200);
        endpoint.awaitVerdict("noncompliant", "old-tool");

        api.put(endpoint.route("/labels"), Map.of("env", "lab")).expect(200);
        endpoint.awaitVerdict("compliant", "[]");
    }

    @Test
    void aVerdictThatANewPolicyOvertookIsNotLeftStanding() {
        long version = muster.setPolicy(forbidden);
        OfflineEndpoint.with(muster, "witness", deb(tool, "2"));
        OfflineEndpoint late = new OfflineEndpoint(muster, Scratch.name("late"));

        late.publish(version - 1, deb(tool, "1.9"));

        late.awaitVerdict("noncompliant", "old-tool");
    }

    @Test
    void aStoredStatementOfHealthIsJudgedAgain() throws IOException {
        String hex = Files.readString(Outside.shared("captures/soh/constructed/win7-like-no-antivirus.soh.hex"));
        api.post("/soh", HexFormat.of().parseHex(hex.replaceAll("\\s", ""))).expect(200);
        String lenient = "health: {antivirus: false}";
        String name = "soh:client1.example";
        eventually(() -> assertThat(dryRun(lenient, name))
                .map(JudgingAgainIT::describe)
                .containsExactly(name + " noncompliant>compliant"));

        muster.setPolicy(lenient);

        new OfflineEndpoint(muster, name, "wsh").awaitVerdict("compliant", "");
    }

    private String result(ScratchAgent agent) {
        return api.get("/endpoints/" + agent.name()).json().path("result").asText();
    }

    /** Reads it one item to a page. */
    private List<JsonNode> dryRun(String policy, String prefix) {
        List<JsonNode> changes = new ArrayList<>();
        String cursor = "";
        while (cursor != null) {
            JsonNode page = api.post("/policy/dry-run?limit=1&cursor=" + cursor, policy)
                    .expect(200)
                    .json();
            page.path("items").forEach(changes::add);
            cursor = page.path("next").textValue();
        }
        changes.removeIf(change -> !change.path("endpoint").asText().startsWith(prefix));
        return changes;
    }

    private static String describe(JsonNode change) {
        return change.path("endpoint").asText() + " " + change.path("from").asText() + ">"
                + change.path("to").asText();
    }
}

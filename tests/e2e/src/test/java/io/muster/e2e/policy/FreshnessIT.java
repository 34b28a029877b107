package io.muster.e2e.policy;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.schemas.Result;
import io.muster.schemas.Topics;
import io.muster.schemas.VerdictChange;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FreshnessIT {
    private final Muster muster = Muster.shared();
    private final Api api = muster.api();

    @AfterEach
    void restoreDefaults() {
        muster.setPolicy("{}");
    }

    @Test
    void onlyAnAgentThatAnswersStaysCompliant() {
        try (ScratchAgent live = agent();
                ScratchAgent frozen = agent();
                ScratchAgent stopped = agent()) {
            stopped.once();
            live.connect();
            long pid = frozen.connect().process().pid();
            await(live, "compliant [] connected");
            await(frozen, "compliant [] connected");
            await(stopped, "compliant []");

            Child.run("kill", "-STOP", pid).succeeded();
            try {
                muster.setPolicy("freshness: [{endpoints: 'fresh-*', maxAge: 5s}]");
                await(stopped, "unknown [silent] stale");
                await(frozen, "unknown [silent] connected stale");

                assertThat(api.post("/policy/dry-run", "{}").expect(200).text()).doesNotContain("fresh-");
                long version = muster.setPolicy("{}");
                eventually(() -> assertThat(
                                view(stopped).at("/verdicts/0/policyVersion").asLong())
                        .isEqualTo(version));
                await(stopped, "unknown [silent] stale");
            } finally {
                Child.run("kill", "-CONT", pid).succeeded();
            }
            await(frozen, "compliant [] connected");
            assertThat(api.items("/endpoints/" + live.name() + "/verdicts"))
                    .filteredOn(verdict -> !verdict.path("rejudged").asBoolean())
                    .hasSizeGreaterThan(2);

            api.delete("/enrollments/" + live.name()).expect(204);
            await(live, "unknown [revoked] revoked");

            eventually(() -> {
                assertThat(changes(live)).containsExactly(Result.COMPLIANT, Result.UNKNOWN);
                assertThat(changes(stopped)).containsExactly(Result.COMPLIANT, Result.UNKNOWN);
                assertThat(changes(frozen)).containsExactly(Result.COMPLIANT, Result.UNKNOWN, Result.COMPLIANT);
            });

            api.post("/enrollments", Map.of("endpoint", live.name())).expect(201);
            await(live, "unknown [revoked]");
        }
    }

    private ScratchAgent agent() {
        ScratchAgent agent = new ScratchAgent(muster, "fresh");
        agent.system().install("bash", "5.2");
        return agent;
    }

    private JsonNode view(ScratchAgent agent) {
        return api.get("/endpoints/" + agent.name()).expect(200).json();
    }

    /** The result, the failed rules, and the flags that are set. */
    private void await(ScratchAgent agent, String expected) {
        eventually(() -> {
            JsonNode view = view(agent);
            StringBuilder words = new StringBuilder(view.path("result").asText() + " " + view.path("failedRules"));
            List.of("connected", "revoked", "stale").stream()
                    .filter(flag -> view.required(flag).asBoolean())
                    .forEach(flag -> words.append(' ').append(flag));
            assertThat(words.toString().replace("\"", "")).isEqualTo(expected);
        });
    }

    private List<Result> changes(ScratchAgent agent) {
        return muster.broker().values(Topics.CHANGES, agent.name()).stream()
                .flatMap(event -> event.getVerdict().stream())
                .map(VerdictChange::getResult)
                .toList();
    }
}

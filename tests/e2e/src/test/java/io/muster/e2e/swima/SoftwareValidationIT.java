package io.muster.e2e.swima;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.e2e.pttls.ScriptedEndpoint;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.Result;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** What the SWIMA validator does together with the real gateway, broker and store. */
class SoftwareValidationIT {
    private final Muster muster = Muster.shared();

    @Test
    void anOperatorAsksAConnectedEndpointForAllOrSomeOfItsSoftware() {
        try (ScriptedEndpoint endpoint = ScriptedEndpoint.enroll(muster, "refresh")) {
            String route = "/endpoints/" + endpoint.name();
            endpoint.install("bash", "5.2").assess().expect(AssessmentResult.COMPLIANT);
            eventually(() -> muster.api().get(route).expect(200));
            List<String> bash = endpoint.softwareIds();

            muster.api().post(route + "/refresh", Map.of("targets", bash)).expect(202);
            endpoint.awaitReassessment().expect(AssessmentResult.COMPLIANT);
            // It does not push this change, so only the operator's request can find it.
            endpoint.install("curl", "8.0");
            muster.api().post(route + "/refresh", Map.of()).expect(202);
            endpoint.awaitReassessment().expect(AssessmentResult.COMPLIANT);

            assertThat(endpoint.requests())
                    .extracting(SoftwareRequest::earliestEid, SoftwareRequest::targets)
                    .containsExactly(tuple(0L, List.of()), tuple(2L, List.of()), tuple(0L, bash), tuple(0L, List.of()));
            eventually(() -> assertThat(muster.api().items(route + "/software"))
                    .map(item -> item.path("name").asText())
                    .containsExactlyInAnyOrder("bash", "curl"));
        }
    }

    @Test
    void aValidatorThatHasNeverSeenAnEndpointGoesOnFromTheStoresCopy() {
        ScratchAgent seen = new ScratchAgent(muster, "seen");
        ScratchAgent unseen = new ScratchAgent(muster, "unseen");
        seen.system().install("bash", "5.2");
        seen.once().succeeded();
        InventoryReport snapshot =
                muster.broker().values(Topics.REPORTS, seen.name()).get(0);
        muster.broker()
                .send(
                        Topics.REPORTS,
                        unseen.name(),
                        InventoryReport.newBuilder(snapshot)
                                .setId(Scratch.name("report"))
                                .setEndpoint(unseen.name())
                                .setReceivedAt(Instant.now())
                                .build());
        eventually(() -> assertThat(unseen.storedSoftware()).containsExactly("bash 5.2"));

        seen.system().install("curl", "8.0");
        runOn(seen, unseen);

        // Comparing snapshots would have found the change too, but not its EID.
        eventually(() -> assertThat(muster.api().items("/endpoints/" + unseen.name() + "/changes"))
                .map(change -> change.path("eid").asText() + " "
                        + change.path("action").asText())
                .containsExactly("1 created"));
    }

    @Test
    void twoMachinesWithOneCredentialAreFlagged() {
        ScratchAgent original = new ScratchAgent(muster, "original");
        ScratchAgent twin = new ScratchAgent(muster, "twin");
        original.system().install("bash", "5.2");
        twin.system().install("zsh", "5.9");

        original.once().succeeded();
        runOn(twin, original);
        original.once().succeeded();

        eventually(() -> {
            JsonNode stored = muster.api().get("/endpoints/" + original.name()).json();
            assertThat(stored.path("cloned").asBoolean()).isTrue();
            assertThat(original.storedSoftware()).containsExactly("bash 5.2");
        });
    }

    @Test
    void aVerdictOnALaggingCopyDoesNotReplaceOneThatKnewMore() {
        String endpoint = Scratch.name("lagging");
        muster.enroll(endpoint);
        long policy = muster.setPolicy("{}");
        Instant pushed = Instant.now();

        publish(verdict(endpoint, Result.NONCOMPLIANT, pushed).setPolicyVersion(policy), 1);
        publish(
                verdict(endpoint, Result.COMPLIANT, pushed.minusSeconds(60))
                        .setPolicyVersion(policy)
                        .setRejudged(true),
                2);

        assertThat(muster.api()
                        .get("/endpoints/" + endpoint)
                        .json()
                        .path("result")
                        .asText())
                .isEqualTo("noncompliant");
    }

    /** Assesses one agent's system and state under another's credential. */
    private static void runOn(ScratchAgent machine, ScratchAgent credential) {
        credential
                .once(
                        "--root",
                        machine.system().root(),
                        "--state",
                        machine.system().beside("state"))
                .succeeded();
    }

    private static Verdict.Builder verdict(String endpoint, Result result, Instant evidenceAt) {
        return Verdict.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(endpoint)
                .setValidator("swima")
                .setResult(result)
                .setTime(Instant.now())
                .setSubject("1 software record")
                .setFacts(Map.of("evidenceAt", evidenceAt.toString()));
    }

    private void publish(Verdict.Builder verdict, int storedThen) {
        muster.broker().send(Topics.VERDICTS, verdict.getEndpoint(), verdict.build());
        eventually(() -> assertThat(muster.api().items("/endpoints/" + verdict.getEndpoint() + "/verdicts"))
                .hasSize(storedThen));
    }
}

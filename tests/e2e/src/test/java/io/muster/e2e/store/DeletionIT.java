package io.muster.e2e.store;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.store.Reporter.item;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.ChangeType;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.Result;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.ServiceTopics;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DeletionIT {
    private final Muster muster = Muster.shared();
    private final Api api = muster.api();

    @Test
    void aConnectedEndpointIsAskedForItsInventoryAndThenForgottenEverywhere() {
        String product = Scratch.name("doomed");
        try (ScratchAgent agent = new ScratchAgent(muster, "deletion")) {
            String route = "/endpoints/" + agent.name();
            agent.system().install(product, "1.0");
            api.put(route + "/labels", Map.of("env", "test")).expect(200);
            Child process = agent.connect();
            eventually(() -> assertThat(agent.storedSoftware()).containsExactly(product + " 1.0"));
            String softwareId =
                    api.items(route + "/software").get(0).get("softwareId").asText();

            refresh(agent.name(), null, "SNAPSHOT");
            refresh(agent.name(), Map.of("targets", List.of(softwareId)), "TARGETED");
            assertThat(agent.storedSoftware()).containsExactly(product + " 1.0");

            api.delete(route).expect(204);

            api.get(route).expect(404);
            assertThat(api.items("/software?name=" + product)).isEmpty();
            assertThat(api.get("/enrollments/" + agent.name()).json().hasNonNull("revokedAt"))
                    .isTrue();
            assertThat(muster.broker().records(ServiceTopics.ENDPOINTS.name()))
                    .filteredOn(record -> agent.name().equals(record.key()))
                    .last()
                    .matches(record -> record.value() == null);
            eventually(() -> assertThat(muster.broker().values(Topics.CHANGES, agent.name()))
                    .map(ChangeEvent::getType)
                    .contains(ChangeType.ENDPOINT_DELETED));
            process.awaitOutput("revoked");
            api.get(route).expect(404);
        }
    }

    @Test
    void aReplayDoesNotBringAnEndpointBackButANewEnrollmentDoes() {
        Reporter endpoint = Reporter.named("replayed");
        InventoryReport report = endpoint.snapshot(item("vim", "9"));
        Verdict verdict = endpoint.verdict("wsh", Result.NONCOMPLIANT, "firewall");
        endpoint.await(report);
        endpoint.await(verdict);
        api.delete(endpoint.route("")).expect(204);
        api.delete(endpoint.route("")).expect(404);

        muster.enroll(endpoint.id());
        endpoint.send(report);
        endpoint.send(verdict);
        endpoint.await(endpoint.ago(Duration.ZERO).snapshot(item("jq", "1")));
        endpoint.await(endpoint.verdict("wsh", Result.COMPLIANT));

        assertThat(endpoint.software()).containsExactly("jq 1");
        assertThat(endpoint.list("/changes", "action")).isEmpty();
        assertThat(endpoint.softwareAt(report.getReceivedAt())).isEmpty();
        assertThat(endpoint.list("/verdicts", "result")).containsExactly("compliant");
    }

    private void refresh(String name, Object body, String expectedKind) {
        Instant asked = Instant.now();
        api.post("/endpoints/" + name + "/refresh", body).expect(202);
        eventually(() -> assertThat(muster.broker().values(Topics.REPORTS, name))
                .filteredOn(report -> report.getReceivedAt().isAfter(asked))
                .map(report -> report.getKind().name())
                .contains(expectedKind));
    }
}

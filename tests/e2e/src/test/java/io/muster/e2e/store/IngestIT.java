package io.muster.e2e.store;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.store.Reporter.item;
import static io.muster.schemas.Action.CREATED;
import static io.muster.schemas.Action.DELETED;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.RecordContent;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Result;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.ServiceTopics;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class IngestIT {
    private final Muster muster = Muster.shared();
    private final Api api = muster.api();
    private final Reporter endpoint = Reporter.named("ingest");

    @Test
    void aReplayOfTheTopicsDoublesNothing() {
        List<InventoryReport> reports = List.of(
                endpoint.snapshot(item("vim", "9")),
                endpoint.event(CREATED, item("jq", "1")),
                endpoint.snapshot(item("jq", "1")),
                endpoint.event(DELETED, item("jq", "1")));
        List<Verdict> verdicts = List.of(
                endpoint.verdict("wsh", Result.NONCOMPLIANT, "firewall"), endpoint.verdict("wsh", Result.COMPLIANT));
        reports.forEach(endpoint::send);
        verdicts.forEach(endpoint::send);
        endpoint.send(verdicts.get(0));

        endpoint.await(endpoint.event(CREATED, item("curl", "8")));
        endpoint.await(endpoint.verdict("swima", Result.COMPLIANT));

        assertThat(endpoint.software()).containsExactly("curl 8");
        assertThat(endpoint.list("/changes", "action", "name"))
                .containsExactly("created jq", "deleted vim", "deleted jq", "created curl");
        assertThat(endpoint.list("/verdicts?validator=wsh", "result")).containsExactly("compliant", "noncompliant");
        assertThat(endpoint.view().get("result").asText()).isEqualTo("compliant");
    }

    @Test
    void aVerdictThatComesAgainInALaterBatchIsStoredOnce() {
        Verdict older = endpoint.verdict("wsh", Result.NONCOMPLIANT, "firewall");
        Verdict latest = endpoint.verdict("wsh", Result.COMPLIANT);
        Verdict rejudged = endpoint.send(Verdict.newBuilder(latest)
                .setId("again")
                .setTime(latest.getTime().plusMillis(1))
                .setRejudged(true)
                .build());
        endpoint.await(rejudged);

        List.of(older, latest, rejudged).forEach(endpoint::send);
        endpoint.await(endpoint.send(
                Verdict.newBuilder(older).setId("late, at the same time").build()));

        assertThat(endpoint.list("/verdicts", "id"))
                .containsExactly("late, at the same time", "again", latest.getId(), older.getId());
        assertThat(endpoint.view().get("result").asText()).isEqualTo("compliant");
    }

    @Test
    void anInventoryIsWholeBeforeAndAfterItsEditsArePackedIn() {
        List<String> expected = new ArrayList<>(List.of("vim 9"));
        endpoint.await(endpoint.snapshot(item("vim", "9"), item("jq", "1")));
        endpoint.await(endpoint.event(DELETED, item("jq", "1")));

        for (int i = 0; i < 90; i++) {
            InventoryReport push = endpoint.event(CREATED, item("tool" + i, "1"));
            expected.add("tool" + i + " 1");
            if (i % 40 == 0 || i == 89) {
                endpoint.await(push);
                assertThat(endpoint.software()).containsExactlyInAnyOrderElementsOf(expected);
                assertThat(endpoint.view().at("/inventory/records").asInt()).isEqualTo(expected.size());
            }
        }
    }

    @Test
    void aBatchWhoseConnectionDiesHalfWayIsStoredOnce() throws SQLException {
        endpoint.await(endpoint.snapshot(item("vim", "9")));
        InventoryReport report;
        try (Connection connection = muster.database();
                Statement sql = connection.createStatement()) {
            // The writer has changed the inventory's row by the time that it waits for this table.
            connection.setAutoCommit(false);
            sql.execute("LOCK TABLE revision IN SHARE MODE");
            report = endpoint.event(CREATED, item("jq", "1"));
            eventually(() -> assertThat(Tables.count("""
                            (SELECT pg_terminate_backend(pid) AS ended FROM pg_stat_activity
                             WHERE wait_event_type = 'Lock' AND query LIKE 'INSERT INTO revision%') AS writer
                            WHERE ended
                            """)).isPositive());
            connection.rollback();
        }
        endpoint.await(report);

        assertThat(endpoint.software()).containsExactly("jq 1", "vim 9");
        assertThat(endpoint.list("/changes", "action", "name")).containsExactly("created jq");
    }

    @Test
    void aGapChangesNothingAndAsksForASnapshot() {
        endpoint.snapshot(item("vim", "9"));
        endpoint.loseEvent();
        endpoint.event(CREATED, item("jq", "1"));

        eventually(() -> assertThat(muster.broker().values(ServiceTopics.PROMPTS, endpoint.id()))
                .contains(new Prompt(endpoint.id(), PromptKind.INVENTORY, List.of())));
        assertThat(endpoint.view().at("/inventory/inSync").asText()).isEqualTo("false");
        assertThat(endpoint.software()).containsExactly("vim 9");

        endpoint.await(endpoint.snapshot(item("jq", "1")));
        assertThat(endpoint.view().at("/inventory/inSync").asText()).isEqualTo("true");
    }

    @Test
    void oddTextNeitherFailsABatchNorMergesRecords() {
        String tall = Scratch.name("tall") + "\u20AC".repeat(20_000);
        List<String> names =
                List.of("a", "a\0", "a\\x00", "a\\xff", "a\\xfe", "a\uFFFD", "'; --", tall + "1", tall + "2");

        endpoint.await(endpoint.snapshot(
                names.stream().map(name -> item(name, name, name)).toArray(SoftwareRecord[]::new)));
        endpoint.await(endpoint.verdict("wsh", Result.NONCOMPLIANT, "rule\0"));

        for (String field : List.of("softwareId", "name", "version")) {
            assertThat(endpoint.list("/software", field)).containsExactlyInAnyOrderElementsOf(names);
        }
        assertThat(Reporter.columns(api.items("/software?name=a%00"), "name")).containsExactly("a\0");
        assertThat(Reporter.columns(api.items("/endpoints?rule=rule%00"), "id")).containsExactly(endpoint.id());
        assertThat(endpoint.view().at("/verdicts/0/findings/0/message").asText())
                .isEqualTo("It fails rule\0");
        api.delete(endpoint.route("")).expect(204);
    }

    @Test
    void anyClaimedNameCanBeStoredAndAskedFor() {
        for (String odd :
                List.of("a/b", "a;b=c", "a+b c?d#e%41", "..", "a\\b", "b\u00FCro", "nul\0", "x".repeat(1000))) {
            Reporter claimed = new Reporter("soh:" + Scratch.name("odd") + odd);
            claimed.await(claimed.verdict("wsh", Result.COMPLIANT));

            String listed = claimed.view().get("id").asText();
            api.delete("/endpoints/" + Api.encode(listed)).expect(204);
            api.get(claimed.route("")).expect(404);
        }
    }

    @Test
    void recordsAreSharedByContentAndNeverByIdentifier() {
        String id = Scratch.name("shared");
        SoftwareRecord honest = item(id, "openssl", "3.0");
        String hash = honest.getSoftware().getContentHash().orElseThrow();
        byte[] tag = {'<', 0, (byte) 0xFF};
        Reporter twin = Reporter.named("twin");
        Reporter liar = Reporter.named("liar");

        liar.await(liar.snapshot(item(id, "openssl", "99")));
        endpoint.await(endpoint.send(endpoint.report(ReportKind.SNAPSHOT)
                .setRecords(List.of(honest))
                .setContents(List.of(new RecordContent(hash, 0, 0, ByteBuffer.wrap(tag))))
                .build()));
        twin.await(twin.snapshot(honest));

        assertThat(endpoint.software()).isEqualTo(twin.software()).containsExactly("openssl 3.0");
        assertThat(liar.software()).containsExactly("openssl 99");
        assertThat(Tables.count("software WHERE software_id = ?", id)).isEqualTo(2);
        assertThat(api.get("/records/" + hash).expect(200).bytes()).isEqualTo(tag);
    }
}

package io.muster.store.control.rejudging;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.Verdict;
import io.muster.store.control.enrollments.LabelsChanged;
import io.muster.store.control.policy.TestPolicies;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.OpenTransaction;
import io.muster.store.support.database.TestDatabase;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class CausesTest {
    private static final String POLICY = "software: [{id: no-ftp, forbid: {name: ftpd}}]";

    private final Database database = TestDatabase.create();
    private final TestWriter writer = new TestWriter(database);
    private final Causes causes = new Causes(database, TestPolicies.reader(database));

    @Test
    void aNewPolicyAddsWhatAnOlderOneJudged() {
        writer.store(byVersion(0, "old", "swima"), byVersion(0, "old", "wsh"), byVersion(1, "new", "swima"));
        putInForce(POLICY);

        assertThat(backlog()).containsExactly("old swima", "old wsh");
    }

    @Test
    void aPolicyThatRequiresHealthAddsEndpointsThatNeverReportedIt() {
        writer.store(byVersion(0, "desk-1", "swima"), byVersion(0, "web", "swima"));
        putInForce("enforcement: {requireHealth: [\"desk-*\"]}");

        assertThat(backlog()).containsExactly("desk-1 swima", "desk-1 wsh", "web swima");
    }

    @Test
    void anOutdatedVerdictIsFoundThoughItCommitsAfterAHigherNumber() {
        putInForce(POLICY);
        OpenTransaction slow = new OpenTransaction(database, sql -> writer.write(sql, byVersion(0, "slow", "swima")));
        writer.store(byVersion(1, "quick", "swima"));
        causes.fillBacklog();

        slow.commit();
        causes.fillBacklog();

        assertThat(backlog()).containsExactly("slow swima");
    }

    @Test
    void aSoftwareVerdictFromBeforeAdvisoriesChangedIsAddedWhenItArrives() {
        putInForce(POLICY);
        database.run(sql -> Progress.outdateVerdicts(sql, Instant.now()));

        writer.store(byVersion(1, "a", "swima"), byVersion(1, "a", "wsh"));
        causes.fillBacklog();

        assertThat(backlog()).containsExactly("a swima");
    }

    @Test
    void theEndOfProbationAddsTheHealthVerdictsOnce() {
        writer.store(byVersion(1, "a", "swima"), byVersion(1, "a", "wsh"));
        putInForce("enforcement: {mode: probation, probationUntil: \"" + TestWriter.at(10) + "\"}");
        causes.fillBacklog();
        assertThat(backlog()).containsExactly("a wsh");

        database.run(sql -> sql.statement("DELETE FROM rejudging").update());
        causes.fillBacklog();

        assertThat(backlog()).isEmpty();
    }

    @Test
    void newLabelsAddOnlyTheSoftwareVerdict() {
        writer.store(byVersion(0, "a", "swima"), byVersion(0, "a", "wsh"));

        database.run(sql -> causes.relabelled(new LabelsChanged(sql, "a")));

        assertThat(backlog()).containsExactly("a swima");
    }

    private void putInForce(String policy) {
        TestPolicies.store(database, policy, TestWriter.at(0));
        causes.fillBacklog();
    }

    private static Verdict byVersion(long version, String endpoint, String validator) {
        return Verdict.newBuilder(TestWriter.verdict(endpoint, 1))
                .setId(endpoint + validator)
                .setValidator(validator)
                .setPolicyVersion(version)
                .build();
    }

    private List<String> backlog() {
        return writer.values(
                "SELECT id || ' ' || validator AS value FROM rejudging JOIN endpoint ON no = endpoint_no ORDER BY 1");
    }
}

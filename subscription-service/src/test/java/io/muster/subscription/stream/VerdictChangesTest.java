package io.muster.subscription.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.inventory.Evidence;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.Finding;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.Result;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import io.muster.schemas.VerdictChange;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class VerdictChangesTest extends TopologyFixture {
    @Test
    void onlyANewResultOrANewSetOfFailedRulesIsAChange() {
        task.send(samples.verdict("a", "swima"));
        task.send(samples.verdict("a", "swima"));
        task.send(samples.verdict("a", "swima", "x"));
        task.send(samples.verdict("a", "wsh"));
        task.send(samples.verdict("a", "swima", "x", "y"));
        task.send(samples.verdict("a", "swima", "y", "x", "x"));

        assertThat(task.changes())
                .containsExactly(
                        "a swima compliant []",
                        "a swima noncompliant [x]",
                        "a wsh compliant []",
                        "a swima noncompliant [x, y]");
    }

    @Test
    void aChangeSaysWhatStoodBefore() {
        task.send(samples.verdict("a", "swima", "x"));
        Verdict mended = samples.verdict("a", "swima");
        task.send(mended);

        VerdictChange change = task.values(Topics.CHANGES).get(1).getVerdict().orElseThrow();
        assertThat(change.getId()).isEqualTo(mended.getId());
        assertThat(change.getPreviousResult()).contains(Result.NONCOMPLIANT);
        assertThat(change.getPreviousFailedRules()).containsExactly("x");
    }

    @Test
    void aFindingInAuditModeIsNoFailedRule() {
        task.send(samples.verdict("a", "swima"));
        task.send(Verdict.newBuilder(samples.verdict("a", "swima"))
                .setFindings(List.of(new Finding("x", "audit", Result.NONCOMPLIANT, false, null, null)))
                .build());

        assertThat(task.changes()).containsExactly("a swima compliant []");
    }

    @Test
    void verdictsThatAreDeliveredAgainDoNotFlipTheResult() {
        Verdict bad = samples.verdict("a", "swima", "x");
        Verdict good = samples.verdict("a", "swima");
        List.of(bad, good, bad, good).forEach(task::send);

        assertThat(task.changes()).containsExactly("a swima noncompliant [x]", "a swima compliant []");
    }

    @Test
    void theEndpointsLastWordWinsOverAnOlderStatementJudgedAgain() {
        Verdict first = statement(samples.verdict("a", "wsh"), 1, false);
        Verdict fresh = statement(samples.verdict("a", "wsh", "firewall"), 2, false);
        Verdict overtaking = statement(samples.verdict("a", "wsh"), 1, true);
        Verdict stale = statement(samples.verdict("a", "wsh"), 1, true);
        List.of(first, overtaking, fresh, stale).forEach(task::send);

        assertThat(task.changes()).containsExactly("a wsh compliant []", "a wsh noncompliant [firewall]");
    }

    @Test
    void aVerdictOnAnOlderCopyOfTheInventoryChangesNothing() {
        task.send(evidence(samples.verdict("a", "swima", "no-telnet"), 2, false));
        task.send(evidence(samples.verdict("a", "swima"), 1, true));
        task.send(evidence(samples.verdict("a", "swima", "no-ftp"), 2, true));

        assertThat(task.changes()).containsExactly("a swima noncompliant [no-telnet]", "a swima noncompliant [no-ftp]");
    }

    @Test
    void aSilenceThatTheEndpointHasBrokenMeanwhileChangesNothing() {
        Verdict first = samples.verdict("a", "swima");
        Verdict second = samples.verdict("a", "swima");
        List.of(first, second, silenceSince(first)).forEach(task::send);
        assertThat(task.changes()).containsExactly("a swima compliant []");

        task.send(silenceSince(second));
        assertThat(task.changes()).singleElement().asString().endsWith("[silent]");
    }

    @Test
    void noVerdictThatWasOnItsWayRevivesADeletedEndpoint() {
        Verdict before = samples.verdict("a", "wsh");
        task.send(before);
        task.send(samples.forget("a"));
        task.send(before);
        task.send(statement(samples.verdict("a", "wsh"), 1, true));

        assertThat(task.changes()).containsExactly("a wsh compliant []", "a deleted");
    }

    @Test
    void aVerdictThatOvertookADeletionIsToldAgainAfterIt() {
        task.send(samples.snapshot("a"));
        InventoryReport forget = samples.forget("a");
        task.send(samples.verdict("a", "wsh"));
        task.send(forget);

        assertThat(task.changes()).endsWith("a deleted", "a wsh compliant []");
    }

    @Test
    void aChangeBeyondTheRulesThatFitAnEventStillCounts() {
        task.send(samples.verdict("a", "swima", Samples.packages(5000, "rule-%04d")));
        task.send(samples.verdict("a", "swima", Samples.packages(4999, "rule-%04d")));

        assertThat(task.values(Topics.CHANGES)).hasSize(2).allMatch(ChangeEvent::getTruncated);
    }

    private Verdict silenceSince(Verdict heard) {
        return Verdict.newBuilder(samples.verdict("a", "swima", "silent"))
                .setFacts(Map.of(Evidence.HEARD_FACT, heard.getTime().toString()))
                .setRejudged(true)
                .build();
    }

    private static Verdict evidence(Verdict verdict, int second, boolean rejudged) {
        return Verdict.newBuilder(verdict)
                .setFacts(Map.of(Evidence.FACT, Instant.ofEpochSecond(second).toString()))
                .setRejudged(rejudged)
                .build();
    }

    private static Verdict statement(Verdict verdict, int statement, boolean rejudged) {
        return Verdict.newBuilder(verdict)
                .setStatement(ByteBuffer.wrap(new byte[] {(byte) statement}))
                .setRejudged(rejudged)
                .build();
    }
}

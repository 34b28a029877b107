package io.muster.e2e.store;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.store.Reporter.item;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.schemas.Action;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The shared instance has the default periods, and prunes every second. */
class RetentionIT {
    private final Api api = Muster.shared().api();
    private final Reporter endpoint = Reporter.named("retention");

    @Test
    void oldHistoryGoesWithTheSoftwareThatOnlyItNamed() {
        String ancient = Scratch.name("ancient");
        String recent = Scratch.name("recent");
        Instant baseline = endpoint.ago(Duration.ofDays(500))
                .snapshot(item(ancient, "1"), item(recent, "1"), item("vim", "9"))
                .getReceivedAt();
        InventoryReport removal = endpoint.event(Action.DELETED, item(ancient, "1"));
        Instant pruned = removal.getReceivedAt();
        // Software is kept as long as the latest report of its batch, and no real batch spans 100 days.
        endpoint.await(removal);
        endpoint.await(endpoint.ago(Duration.ofDays(399)).event(Action.DELETED, item(recent, "1")));

        eventually(() ->
                assertThat(Tables.count("software WHERE name = ?", ancient)).isZero());

        assertThat(endpoint.list("/changes", "name")).containsExactly(recent);
        assertThat(endpoint.software()).containsExactly("vim 9");
        assertThat(endpoint.softwareAt(pruned)).containsExactly(recent + " 1", "vim 9");
        assertThat(api.get(endpoint.route("/software?at=" + baseline))
                        .expect(410)
                        .text())
                .contains(pruned.toString());
    }

    @Test
    void softwareThatWasPrunedCanComeBack() {
        String name = Scratch.name("returning");
        // The store remembers the number of software that it meets for the second time.
        List<Reporter> holders = List.of(endpoint, Reporter.named("retention"));
        holders.forEach(each -> each.await(each.ago(Duration.ofDays(500)).snapshot(item(name, "1"))));
        holders.forEach(each -> each.await(each.event(Action.DELETED, item(name, "1"))));
        eventually(
                () -> assertThat(Tables.count("software WHERE name = ?", name)).isZero());

        endpoint.await(endpoint.ago(Duration.ofHours(1)).event(Action.CREATED, item(name, "1")));

        assertThat(endpoint.software()).containsExactly(name + " 1");
    }

    @Test
    void oldVerdictsGoButNeverTheLatestAndAReplayBringsNoneBack() {
        // Otherwise a verdict on its silence would be the latest.
        try (var unused = Muster.shared().usePolicy("freshness: [{maxAge: 200d}]")) {
            endpoint.ago(Duration.ofDays(100)).verdict("swima", Result.UNKNOWN);
            Verdict expired = endpoint.verdict("wsh", Result.ERROR);
            endpoint.ago(Duration.ofDays(2)).verdict("wsh", Result.NONCOMPLIANT, "firewall");
            Verdict repeated = endpoint.verdict("wsh", Result.NONCOMPLIANT, "firewall");
            endpoint.await(endpoint.verdict("wsh", Result.COMPLIANT));

            eventually(() -> assertThat(endpoint.list("/verdicts", "result"))
                    .containsExactly("compliant", "noncompliant", "unknown"));

            endpoint.send(expired);
            endpoint.send(repeated);
            endpoint.await(endpoint.ago(Duration.ofHours(1)).verdict("wsh", Result.ERROR));
            assertThat(endpoint.list("/verdicts", "result"))
                    .containsExactly("error", "compliant", "noncompliant", "unknown");
        }
    }
}

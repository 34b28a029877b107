package io.muster.subscription.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.schemas.ChangeEvent;
import io.muster.schemas.DeadLetter;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.Parts;
import io.muster.schemas.RecordContent;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.SubscriptionTopics;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class InventoryChangesTest extends TopologyFixture {
    @Test
    void aFirstInventoryIsOneEventAndALaterOneIsCompared() {
        task.send(samples.snapshot("a", "curl=1", "vim=1"));
        task.send(samples.snapshot("a", "curl=1", "vim=1"));
        task.send(samples.snapshot("a", "curl=1", "zsh=1"));

        assertThat(task.changes()).containsExactly("a baseline 2", "a -vim=1", "a +zsh=1");
    }

    @Test
    void repeatsAndOverlapsAreDropped() {
        InventoryReport baseline = samples.snapshot("a", "curl=1");
        InventoryReport first = samples.events("a", 1, "+vim=1");
        List.of(baseline, first, baseline, first, samples.events("a", 1, "+vim=1", "-curl=1"))
                .forEach(task::send);

        assertThat(task.changes()).containsExactly("a baseline 1", "a +vim=1", "a -curl=1");
    }

    @Test
    void eventsAfterAGapWaitForTheNextSnapshotAndThenHaveNoEid() {
        task.send(samples.snapshot("a", "curl=1"));
        task.send(samples.events("a", 1, "+git=1"));
        task.send(samples.events("a", 5, "+vim=1"));
        task.send(samples.snapshot("a", "curl=1", "git=1", "vim=1"));

        assertThat(task.values(Topics.CHANGES).stream().flatMap(event -> event.getSoftware().stream()))
                .extracting(change -> change.getSoftwareId(), change -> change.getEid())
                .containsExactly(tuple("git=1", Optional.of(1L)), tuple("vim=1", Optional.empty()));
    }

    @Test
    void aDeletionAndACreationInOneReportNameEachOther() {
        task.send(samples.snapshot("a", "curl=1.9", "vim=2.0", "zsh=1"));
        task.send(samples.events("a", 1, "-curl=1.9", "+curl=1.10", "+vim=2.0~rc1", "-vim=2.0", "-zsh=1"));
        task.send(samples.events("a", 6, "+zsh=2"));

        assertThat(task.changes())
                .containsExactly(
                        "a baseline 3",
                        "a -curl=1.9 upgrade 1.10",
                        "a +curl=1.10 upgrade 1.9",
                        "a +vim=2.0~rc1 downgrade 2.0",
                        "a -vim=2.0 downgrade 2.0~rc1",
                        "a -zsh=1",
                        "a +zsh=2");
    }

    @Test
    void aRunOfUpgradesIsPairedStepByStepAndAReinstallationIsNone() {
        task.send(samples.snapshot("a", "curl=1", "vim=1"));
        task.send(samples.events("a", 1, "-curl=1", "+curl=2", "-curl=2", "+curl=3", "-vim=1", "+vim=1"));

        assertThat(task.changes())
                .endsWith(
                        "a -curl=1 upgrade 2",
                        "a +curl=2 upgrade 1",
                        "a -curl=2 upgrade 3",
                        "a +curl=3 upgrade 2",
                        "a -vim=1",
                        "a +vim=1");
    }

    @Test
    void versionsAreInTheOrderOfTheEndpointsPackageManager() {
        task.send(samples.snapshot("deb", "x=1.a"));
        task.send(samples.snapshot("deb", "x=1.1"));
        for (String version : List.of("x=1.a", "x=1.1")) {
            task.send(InventoryReport.newBuilder(samples.snapshot("rpm", version))
                    .setSystem(
                            SystemInfo.newBuilder().setOsProduct("Rocky Linux").build())
                    .build());
        }

        for (String version : List.of("x=1.0_rc9-r0", "x=1.0-r0")) {
            task.send(InventoryReport.newBuilder(samples.snapshot("apk", version))
                    .setSystem(
                            SystemInfo.newBuilder().setOsProduct("Alpine Linux").build())
                    .build());
        }

        assertThat(task.changes())
                .contains("deb +x=1.1 downgrade 1.a", "rpm +x=1.1 upgrade 1.a", "apk +x=1.0-r0 upgrade 1.0_rc9-r0");
    }

    @Test
    void aDeletedEndpointStaysDeletedUntilItReportsAgain() {
        InventoryReport baseline = samples.snapshot("a", "curl=1");
        InventoryReport forget = samples.forget("a");
        List.of(baseline, forget, forget, baseline, samples.forget("never-seen"), samples.snapshot("a", "x=1", "y=1"))
                .forEach(task::send);

        assertThat(task.changes()).containsExactly("a baseline 1", "a deleted", "a baseline 2");
    }

    @Test
    void anInventoryThatOutgrowsItsBucketsLosesNothing() {
        task.send(samples.snapshot("a"));
        task.send(samples.events("a", 1, Samples.packages(500, "+p%d=1")));
        assertThat(task.changes()).hasSize(501);

        task.send(samples.events("a", 501, "-p499=1"));
        task.send(samples.snapshot("a", Samples.packages(498, "p%d=1")));

        assertThat(task.changes()).containsExactly("a -p499=1", "a -p498=1");
    }

    @Test
    void aReportInPartsCountsOnlyOnceItIsWhole() {
        byte[] noise = new byte[2 * Parts.MAX_WHOLE];
        new Random(1).nextBytes(noise);
        InventoryReport large = InventoryReport.newBuilder(samples.snapshot("a", "curl=1"))
                .setContents(List.of(new RecordContent("", 0, 0, ByteBuffer.wrap(noise))))
                .build();
        task.send(
                Topics.REPORTS,
                "a",
                Parts.split(Topics.REPORTS.codec().encode(large)).get(0));
        task.send(samples.snapshot("b"));
        assertThat(task.changes()).containsExactly("b baseline 0");

        task.send(large);

        assertThat(task.changes()).containsExactly("a baseline 1");
    }

    @Test
    void anEventAlwaysFitsOneRecord() {
        task.send(samples.snapshot("a"));
        task.send(samples.events("a", 1, "+" + "x".repeat(2_000_000) + "=1"));

        ChangeEvent event = task.values(Topics.CHANGES).get(1);
        assertThat(event.getTruncated()).isTrue();
        assertThat(Topics.CHANGES.codec().encode(event)).hasSizeLessThan(100_000);
    }

    @Test
    void whatCannotBeReadBecomesADeadLetterAndTheStreamGoesOn() {
        byte[] good = Topics.REPORTS.codec().encode(samples.snapshot("a", "curl=1"));
        task.send(Topics.REPORTS, "a", Arrays.copyOf(good, 20));
        task.send(Topics.REPORTS, "b", good);
        task.send(Topics.REPORTS, null, good);
        task.send(Topics.VERDICTS, "a", good);
        task.send(SubscriptionTopics.SUBSCRIPTIONS, "s", new byte[0]);
        task.send(Topics.REPORTS, "a", good);

        assertThat(task.changes()).containsExactly("a baseline 1");
        List<DeadLetter> letters = task.values(Topics.DEAD_LETTERS);
        assertThat(letters)
                .extracting(DeadLetter::getTopic, DeadLetter::getOffset)
                .containsExactly(
                        tuple("muster.inventory.reports", 0L),
                        tuple("muster.inventory.reports", 1L),
                        tuple("muster.inventory.reports", 2L),
                        tuple("muster.verdicts", 0L),
                        tuple("muster.subscriptions", 0L));
        assertThat(letters.get(0).getCause()).endsWith("Not a readable InventoryReport: it ends too soon");
        assertThat(letters.get(1).getCause()).endsWith("The record's key is not its endpoint's ID");
    }
}

package io.muster.core.internal.inventory;

import static io.muster.core.internal.inventory.Reports.event;
import static io.muster.core.internal.inventory.Reports.identifier;
import static io.muster.core.internal.inventory.Reports.record;
import static io.muster.schemas.Action.ALTERED;
import static io.muster.schemas.Action.CREATED;
import static io.muster.schemas.Action.DELETED;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.SoftwareRecord;
import java.util.List;
import org.junit.jupiter.api.Test;

class InventoryTest {
    private static final SoftwareRecord BASH = record("bash", 1, "", "bash tag");
    private static final SoftwareRecord CURL = record("curl", 2, "", "curl tag");
    private static final SoftwareRecord ZSH = record("zsh", 3, "", "zsh tag");

    private final Reports reports = new Reports();
    private Inventory inventory = Inventory.EMPTY;

    @Test
    void theFirstSnapshotIsABaselineWithoutChanges() {
        Applied applied = apply(reports.snapshot(5, CURL, BASH));

        assertThat(applied.outcome()).isEqualTo(ApplyStatus.BASELINE);
        assertThat(applied.changes()).isEmpty();
        assertThat(applied.added()).containsExactly(BASH, CURL);
    }

    @Test
    void aLaterSnapshotIsComparedThoughEpochAndEidAreEqual() {
        apply(reports.snapshot(1, BASH, CURL));
        SoftwareRecord altered = record("bash", 1, "", "new tag");

        assertThat(apply(reports.snapshot(1, altered, ZSH)).changes())
                .containsExactly(
                        new Change(DELETED, CURL, null, null, null),
                        new Change(ALTERED, altered, BASH, null, null),
                        new Change(CREATED, ZSH, null, null, null));
    }

    @Test
    void renumberingAndLearningATagAreNoChanges() {
        apply(reports.snapshot(1, identifier("bash", 7), CURL));

        Applied applied = apply(reports.snapshot(1, BASH, identifier("curl", 9)));

        assertThat(applied.changes()).isEmpty();
        assertThat(inventory.records()).containsExactly(BASH, record("curl", 9, "", "curl tag"));
    }

    @Test
    void recordsThatShareRecordIdZeroDifferByIdentifierAndLocator() {
        SoftwareRecord here = record("editor", 0, "file:///opt", null);
        SoftwareRecord there = record("editor", 0, "file:///usr", null);
        apply(reports.snapshot(1, here, there, identifier("bash", 0)));

        apply(reports.events(2, 2, event(2, DELETED, there)));

        assertThat(inventory.records()).containsExactly(identifier("bash", 0), here);
    }

    @Test
    void eventsApplyInTheOrderOfTheirEids() {
        apply(reports.snapshot(0xFFFF_FFFCL));

        Applied applied = apply(reports.events(
                0xFFFF_FFFDL,
                0xFFFF_FFFFL,
                event(0xFFFF_FFFFL, CREATED, CURL),
                event(0xFFFF_FFFEL, DELETED, BASH),
                event(0xFFFF_FFFDL, CREATED, BASH)));

        assertThat(applied.changes()).map(Change::action).containsExactly(CREATED, DELETED, CREATED);
        assertThat(applied.added()).containsExactly(CURL);
        assertThat(applied.removed()).isEmpty();
    }

    @Test
    void eventsThatShareAnEidApplyTogetherOrNotAtAll() {
        apply(reports.snapshot(1, BASH));

        Applied refused = apply(reports.events(2, 2, event(2, CREATED, CURL), event(2, DELETED, ZSH)));
        assertThat(refused.outcome()).isEqualTo(ApplyStatus.OUT_OF_SYNC);
        assertThat(inventory.records()).containsExactly(BASH);

        apply(reports.events(2, 2, event(2, CREATED, CURL), event(2, DELETED, BASH)));
        assertThat(inventory.records()).containsExactly(CURL);
    }

    @Test
    void aStepThatCreatesAndDeletesARecordLeavesItAsItWas() {
        apply(reports.snapshot(1, BASH));

        apply(reports.events(
                2,
                2,
                event(2, CREATED, BASH),
                event(2, DELETED, BASH),
                event(2, DELETED, ZSH),
                event(2, CREATED, ZSH)));

        assertThat(inventory.records()).containsExactly(BASH);
        assertThat(lastEid()).isEqualTo(2);
    }

    @Test
    void overlappingEventsCountOnce() {
        apply(reports.snapshot(1));
        apply(reports.events(2, 2, event(2, CREATED, BASH)));

        Applied applied = apply(reports.events(2, 3, event(2, CREATED, BASH), event(3, CREATED, CURL)));

        assertThat(applied.changes()).containsExactly(new Change(CREATED, CURL, null, 3L, null));
    }

    @Test
    void whatDoesNotFollowOnChangesNothing() {
        assertThat(apply(reports.events(1, 1, event(1, CREATED, BASH))).outcome())
                .isEqualTo(ApplyStatus.OUT_OF_SYNC);
        apply(reports.snapshot(1, BASH));
        Inventory before = inventory;

        assertThat(List.of(
                        reports.events(3, 3, event(3, CREATED, CURL)),
                        reports.events(2, 2, event(2, ALTERED, CURL)),
                        reports.events(2, 2, event(2, DELETED, CURL)),
                        reports.next(ReportKind.EVENTS)
                                .setEpoch(2)
                                .setFirstEid(2)
                                .setLastEid(2)
                                .build(),
                        reports.next(ReportKind.UNKNOWN).build()))
                .allSatisfy(report -> assertThat(apply(report).outcome()).isEqualTo(ApplyStatus.OUT_OF_SYNC));
        assertThat(inventory).isSameAs(before);
    }

    @Test
    void aReplayOfAllReportsChangesNothingEvenAfterTheEidsWentBack() {
        List<InventoryReport> history = List.of(
                reports.snapshot(1, BASH),
                reports.events(2, 2, event(2, CREATED, CURL)),
                reports.targeted(List.of("zsh"), ZSH),
                reports.snapshot(1, ZSH));
        history.forEach(this::apply);

        assertThat(history)
                .allSatisfy(report -> assertThat(apply(report).outcome()).isEqualTo(ApplyStatus.REPEAT));
        assertThat(inventory.records()).containsExactly(ZSH);
    }

    @Test
    void aTargetedReportSpeaksOnlyOfItsTargetsAndKeepsTheCheckpoint() {
        apply(reports.snapshot(4, BASH, CURL));

        apply(reports.targeted(List.of("curl"), ZSH));

        assertThat(inventory.records()).containsExactly(BASH);
        assertThat(lastEid()).isEqualTo(4);
    }

    @Test
    void aTagWithRecordIdZeroBelongsToTheRecordsOfItsIdentifier() {
        apply(reports.snapshot(1, identifier("bash", 1)));

        Applied applied = apply(reports.targeted(List.of("bash"), record("bash", 0, "", "bash tag")));

        assertThat(inventory.records()).containsExactly(BASH);
        assertThat(applied.changes()).isEmpty();
    }

    @Test
    void aNumberedEventFindsTheUnnumberedRecordThatHasItsTag() {
        apply(reports.snapshot(1, record("bash", 0, "", "bash tag")));

        apply(reports.events(2, 2, event(2, DELETED, identifier("bash", 742))));

        assertThat(inventory.records()).isEmpty();
    }

    @Test
    void anAlterationWithoutATagDropsTheOldOne() {
        apply(reports.snapshot(1, BASH));

        apply(reports.events(2, 2, event(2, ALTERED, identifier("bash", 1))));

        assertThat(inventory.records()).containsExactly(identifier("bash", 1));
    }

    @Test
    void theRecordsInAReportsScopeAreEnoughToApplyIt() {
        apply(reports.snapshot(1, BASH, CURL));
        InventoryReport report = reports.events(2, 3, event(2, DELETED, CURL), event(3, CREATED, ZSH));

        Applied onScope =
                Inventory.of(inventory.header().orElseThrow(), List.of(CURL)).apply(report);

        assertThat(Inventory.scope(report).orElseThrow()).containsExactly("curl", "zsh");
        assertThat(onScope.changes()).hasSize(2).isEqualTo(apply(report).changes());
    }

    @Test
    void aRepeatedDeletionSparesTheEndpointThatCameBack() {
        apply(reports.snapshot(1, BASH));
        InventoryReport forget = reports.next(ReportKind.FORGET).build();

        assertThat(apply(forget).removed()).containsExactly(BASH);
        assertThat(apply(reports.snapshot(1, CURL)).outcome()).isEqualTo(ApplyStatus.BASELINE);
        assertThat(apply(forget).outcome()).isEqualTo(ApplyStatus.REPEAT);
    }

    private Applied apply(InventoryReport report) {
        Applied applied = inventory.apply(report);
        inventory = applied.inventory();
        return applied;
    }

    private long lastEid() {
        return inventory.header().orElseThrow().getLastEid();
    }
}

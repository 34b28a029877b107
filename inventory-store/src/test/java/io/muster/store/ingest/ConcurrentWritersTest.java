package io.muster.store.ingest;

import static io.muster.store.ingest.inventory.TestWriter.at;
import static io.muster.store.ingest.inventory.TestWriter.snapshot;
import static io.muster.store.ingest.inventory.TestWriter.verdict;
import static io.muster.store.support.database.OpenTransaction.blocked;
import static io.muster.store.support.database.OpenTransaction.inBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.schemas.InventoryReport;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.ingest.verdicts.VerdictSequence;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.OpenTransaction;
import io.muster.store.support.database.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Two replicas on one database, with the first stopped just before it commits. */
class ConcurrentWritersTest {
    private final Database database = TestDatabase.create();
    private final TestWriter first = new TestWriter(database);
    private final TestWriter second = new TestWriter(database);

    @Test
    void otherEndpointsAreWrittenAndDeletedMeanwhile() {
        first.store(snapshot("a", 1, "vim"), snapshot("c", 1));
        first.store(verdict("a", 1, "firewall"), verdict("c", 1));
        var reports = new OpenTransaction(database, sql -> first.write(sql, snapshot("a", 2, "vim")));
        var verdicts = new OpenTransaction(database, sql -> first.write(sql, verdict("a", 2, "firewall")));

        inBackground(() -> {
                    second.store(snapshot("b", 1, "vim", "jq"));
                    second.store(verdict("b", 1, "firewall"));
                    database.run(sql -> Eraser.eraseAll(sql, "c"));
                })
                .join();

        assertThat(endpoints()).containsExactly("a", "b");
        assertThat(second.holders("vim")).containsExactly("a", "b");
        reports.commit();
        verdicts.commit();
    }

    @Test
    void softwareThatBothAddIsStoredOnce() {
        var open = new OpenTransaction(database, sql -> first.write(sql, snapshot("a", 1, "vim", "jq")));
        var other = blocked(database, () -> second.store(snapshot("b", 1, "curl", "vim")));
        open.commit();
        other.join();

        assertThat(first.values("SELECT software_id AS value FROM software ORDER BY 1"))
                .containsExactly("curl", "jq", "vim");
        assertThat(first.holders("vim")).containsExactly("a", "b");
    }

    /** In any other order, an inventory takes about two kilobytes more. */
    @Test
    void softwareIsNumberedInTheOrderOfItsReport() {
        String[] names = {"a", "b", "c", "d", "e", "f", "g", "h"};
        first.store(snapshot("a", 1, names));

        assertThat(first.values("SELECT software_id AS value FROM software ORDER BY no"))
                .containsExactly(names);
    }

    @Test
    void aNumberFromABatchThatFailedIsNotRemembered() {
        new OpenTransaction(database, sql -> first.write(sql, snapshot("a", 1, "vim"))).rollBack();
        first.store(snapshot("a", 1, "vim"));

        assertThat(first.software("a", null)).containsExactly("vim");
    }

    @Test
    void verdictsThatAFormerAndANewOwnerBothWriteAreStoredOnce() {
        first.store(verdict("a", 1));
        var open = new OpenTransaction(database, sql -> first.write(sql, verdict("a", 2, "firewall")));
        var newOwner = blocked(database, () -> second.store(verdict("a", 2, "firewall"), verdict("a", 3)));
        open.commit();
        newOwner.join();

        assertThat(first.values("SELECT id AS value FROM verdict ORDER BY seq")).containsExactly("a@1", "a@2", "a@3");
        assertThat(first.values("SELECT result AS value FROM endpoint")).containsExactly("compliant");
    }

    @Test
    void aFormerOwnerDoesNotUndoLaterReports() {
        first.store(snapshot("a", 1, "vim"));
        InventoryReport shared = snapshot("a", 2, "jq");
        var newOwner = new OpenTransaction(database, sql -> second.write(sql, shared, snapshot("a", 3, "curl")));
        var former = blocked(database, () -> first.store(shared));
        newOwner.commit();
        former.join();

        assertThat(first.software("a", null)).containsExactly("curl");
        assertThat(first.software("a", at(2))).containsExactly("jq");
    }

    @Test
    void aFormerOwnerDoesNotReplaceAFirstInventory() {
        first.store(verdict("a", 1));
        InventoryReport shared = snapshot("a", 1, "vim");
        var newOwner = new OpenTransaction(database, sql -> second.write(sql, shared, snapshot("a", 2, "jq")));
        var former = blocked(database, () -> first.store(shared));
        newOwner.commit();

        assertThatThrownBy(former::join).hasCauseInstanceOf(UnavailableException.class);
        first.store(shared);
        assertThat(first.software("a", null)).containsExactly("jq");
        assertThat(first.holders("vim")).isEmpty();
    }

    @Test
    void aDeletionTakesWhatAnOpenBatchWrites() {
        var open = new OpenTransaction(database, sql -> first.write(sql, snapshot("a", 1, "vim")));
        var deletion = blocked(database, () -> database.run(sql -> Eraser.eraseAll(sql, "a")));
        open.commit();
        deletion.join();

        assertThat(endpoints()).isEmpty();
        assertThat(first.values("SELECT shelf AS value FROM holder WHERE bits <> 0::bit(4096)"))
                .isEmpty();
    }

    @Test
    void aBatchDoesNotBringBackAnEndpointThatIsBeingDeleted() {
        first.store(verdict("a", 1));
        var deletion = new OpenTransaction(database, sql -> Eraser.eraseAll(sql, "a"));
        var batch = blocked(database, () -> first.store(verdict("a", 2), verdict("b", 2)));
        deletion.commit();
        batch.join();

        assertThat(endpoints()).containsExactly("b");
    }

    @Test
    void norDoesItAddOneThatIsDeletedBeforeItsFirstReport() {
        var deletion = new OpenTransaction(database, sql -> Eraser.eraseAll(sql, "a"));
        var batch = blocked(database, () -> first.store(snapshot("a", 1, "vim")));
        deletion.commit();

        assertThatThrownBy(batch::join).hasCauseInstanceOf(UnavailableException.class);
        first.store(snapshot("a", 1, "vim"));
        assertThat(endpoints()).isEmpty();
    }

    @Test
    void verdictsAreSettledOnlyBelowAnOpenBatch() {
        assertThat(settled()).isZero();
        var earliest = new OpenTransaction(database, sql -> first.write(sql, verdict("a", 1)));
        second.store(verdict("b", 1));
        var later = new OpenTransaction(database, sql -> first.write(sql, verdict("c", 1)));
        second.store(verdict("d", 1));

        assertThat(settled()).isZero();
        earliest.commit();
        assertThat(settled()).isEqualTo(2);
        later.rollBack();
        assertThat(settled()).isEqualTo(4);
    }

    @Test
    void thatHoldsForNumbersPastThirtyTwoBits() {
        database.run(
                sql -> sql.statement("SELECT setval('verdict_seq', 6442450950)").count());
        second.store(verdict("a", 1));
        var open = new OpenTransaction(database, sql -> first.write(sql, verdict("b", 1)));
        second.store(verdict("c", 1));

        assertThat(settled()).isEqualTo(6_442_450_951L);
        open.commit();
        assertThat(settled()).isEqualTo(6_442_450_953L);
    }

    @Test
    void aReplicaOfTheFirstReleaseStillWritesAlone() {
        var old = new OpenTransaction(database, sql -> sql.lock("verdicts"));
        var verdicts = blocked(database, () -> first.store(verdict("a", 1)));
        old.commit();
        verdicts.join();

        var reports = new OpenTransaction(database, sql -> first.write(sql, snapshot("a", 1)));
        boolean locked = database.write(sql -> sql.tryLock("inventories"));
        assertThat(locked).isFalse();
        reports.commit();
    }

    private long settled() {
        return database.write(VerdictSequence::settled);
    }

    private List<String> endpoints() {
        return first.values("SELECT id AS value FROM endpoint ORDER BY id");
    }
}

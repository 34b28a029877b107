package io.muster.store.ingest.retention;

import static io.muster.store.ingest.inventory.TestWriter.snapshot;
import static io.muster.store.ingest.inventory.TestWriter.verdict;
import static io.muster.store.support.database.OpenTransaction.inBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.muster.schemas.InventoryReport;
import io.muster.store.ingest.Eraser;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.OpenTransaction;
import io.muster.store.support.database.TestDatabase;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RetentionTest {
    private static final Duration DAY = Duration.ofDays(1);

    private final Database database = TestDatabase.create();
    private final TestWriter writer = new TestWriter(database);
    private final Retention retention = new Retention(database, new StoreSettings(DAY, DAY, DAY, DAY, DAY));

    @Test
    void thePastGoesWithAllThatOnlyItNamed() {
        writer.store(snapshot("a", 1, "vim", "jq"), snapshot("a", 2, "vim"));
        writer.store(verdict("a", 1, "old"), verdict("a", 2, "new"));

        retention.prune();

        assertThat(catalog()).containsExactly("vim");
        assertThat(writer.values("SELECT content_hash AS value FROM record_content"))
                .containsExactly("vim");
        assertThat(writer.values("SELECT at AS value FROM revision")).isEmpty();
        assertThat(writer.values("SELECT id AS value FROM verdict")).containsExactly("a@2");
        assertThat(writer.values("SELECT findings -> 0 ->> 'rule' AS value FROM finding_list"))
                .containsExactly("new");
    }

    @Test
    void prunedSoftwareThatAWriterRemembersIsStoredAnew() {
        writer.store(snapshot("a", 1, "vim"), snapshot("a", 2));
        retention.prune();
        assertThat(catalog()).isEmpty();

        writer.store(snapshot("b", 3, "vim"));

        assertThat(writer.software("b", null)).containsExactly("vim");
    }

    @Test
    void softwareThatAnOpenBatchTookFromMemoryStays() {
        writer.store(snapshot("a", 1, "vim"));
        database.run(sql -> Eraser.eraseAll(sql, "a"));
        var open = new OpenTransaction(database, sql -> writer.write(sql, snapshot("b", 1, "vim")));

        var pruning = inBackground(retention::prune);
        await().until(() -> writer.values("SELECT count AS value FROM software_prunings"), List.of("1")::equals);
        open.commit();
        pruning.join();

        assertThat(writer.software("b", null)).containsExactly("vim");
    }

    @Test
    void findingsThatAnOpenBatchUsesStayAndPruningDoesNotWaitForIt() {
        writer.store(verdict("a", 1, "firewall"), verdict("a", 2));
        var open = new OpenTransaction(database, sql -> writer.write(sql, verdict("b", 1, "firewall")));

        inBackground(retention::prune).join();
        open.commit();

        assertThat(writer.values("SELECT id AS value FROM verdict JOIN finding_list ON hash = findings_hash"))
                .containsExactly("b@1");
    }

    @Test
    void theCatalogOutlastsRevisionsThatWereSkipped() {
        writer.store(snapshot("a", 1, "vim", "jq"), snapshot("a", 2, "vim"));
        var open = new OpenTransaction(database, sql -> writer.write(sql, snapshot("a", 3, "vim")));

        inBackground(retention::prune).join();
        open.commit();

        assertThat(writer.software("a", TestWriter.at(1))).containsExactly("jq", "vim");
    }

    /** Any deadlock fails this, since nothing here is tried again. */
    @Test
    void writersThatShareSoftwareEndRightWhilePruningRuns() {
        Map<String, List<String>> expected = new ConcurrentHashMap<>();
        var writers = CompletableFuture.allOf(IntStream.range(0, 3)
                .mapToObj(partition -> inBackground(() -> expected.putAll(churn(partition))))
                .toArray(CompletableFuture<?>[]::new));
        while (!writers.isDone()) {
            retention.prune();
        }
        writers.join();
        retention.prune();

        expected.forEach(
                (endpoint, names) -> assertThat(writer.software(endpoint, null)).isEqualTo(names));
        assertThat(catalog())
                .isEqualTo(expected.values().stream()
                        .flatMap(List::stream)
                        .distinct()
                        .sorted()
                        .toList());
        for (String name : catalog()) {
            assertThat(writer.holders(name))
                    .isEqualTo(expected.keySet().stream()
                            .filter(endpoint -> expected.get(endpoint).contains(name))
                            .sorted()
                            .toList());
        }
        assertThat(writer.values("SELECT content_hash AS value FROM record_content ORDER BY 1"))
                .isEqualTo(catalog());
    }

    /** Returns what each of the partition's endpoints has in the end. */
    private Map<String, List<String>> churn(int partition) {
        TestWriter own = new TestWriter(database);
        Random random = new Random(partition);
        Map<String, List<String>> installed = new HashMap<>();
        for (int second = 1; second <= 40; second++) {
            InventoryReport[] batch = new InventoryReport[3];
            for (int i = 0; i < batch.length; i++) {
                String endpoint = partition + "-" + i;
                List<String> names = random.ints(5, 0, 100)
                        .mapToObj(number -> "p" + number)
                        .distinct()
                        .sorted()
                        .toList();
                installed.put(endpoint, names);
                batch[i] = snapshot(endpoint, second, names.toArray(String[]::new));
            }
            own.store(batch);
        }
        return installed;
    }

    private List<String> catalog() {
        return writer.values("SELECT software_id AS value FROM software ORDER BY 1");
    }
}

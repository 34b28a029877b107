package io.muster.store.ingest.inventory;

import io.muster.core.internal.inventory.ApplyStatus;
import io.muster.core.internal.inventory.Inventory;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.RecordContent;
import io.muster.schemas.Software;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.ingest.roster.LockedEndpoints;
import io.muster.store.ingest.software.Catalog;
import io.muster.store.ingest.software.CatalogWriter;
import io.muster.store.ingest.software.Holders;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Applies a batch of reports in memory and then writes each endpoint once. The checkpoint commits with the records
 * and the history, so a report that is delivered again changes nothing.
 */
@Singleton
public final class ReportWriter {
    private final Inventories inventories;
    private final CatalogWriter catalog;
    private final Outbox outbox;

    public ReportWriter(Inventories inventories, CatalogWriter catalog, Outbox outbox) {
        this.catalog = catalog;
        this.inventories = inventories;
        this.outbox = outbox;
    }

    /** What each report did. None may be of the kind FORGET. */
    public List<ApplyStatus> write(Sql sql, List<InventoryReport> reports) {
        return new Batch(sql, reports).write();
    }

    /** Drops an inventory that began by this time, with its history. The caller has locked the endpoint. */
    public static void erase(Sql sql, int endpoint, Instant time) {
        Holders.Update holders = new Holders.Update();
        sql.statement("DELETE FROM inventory WHERE endpoint_no = :endpoint AND baseline_at <= :time RETURNING "
                        + StoredInventory.COLUMNS)
                .bind("endpoint", endpoint)
                .bind("time", time)
                .each(row -> StoredInventory.read(row)
                        .all()
                        .forEach(instance -> holders.remove(instance.software(), endpoint)));
        holders.write(sql, Instant.EPOCH);
    }

    private static String key(InventoryReport report) {
        return StoredText.key(report.getEndpoint());
    }

    private record Checkpoint(InventoryHeader header, Instant changedAt, boolean inSync) {}

    private final class Batch {
        private final Sql sql;
        private final LockedEndpoints endpoints;
        private final List<InventoryReport> reports;
        private final List<ApplyStatus> outcomes = new ArrayList<>();
        private final Map<Integer, Checkpoint> checkpoints = new HashMap<>();
        private final Map<Integer, Draft> drafts = new HashMap<>();
        private final Map<Integer, StoredInventory> before = new HashMap<>();
        /** The records that a report of this batch can touch. The others stay as they are stored. */
        private final Map<Integer, List<Instance>> inScope = new HashMap<>();

        /** By identity: comparing a record's ten fields costs more than all else that is done with it. */
        private final IdentityHashMap<Software, Integer> numbers;

        Batch(Sql sql, List<InventoryReport> delivered) {
            this.sql = sql;
            endpoints = LockedEndpoints.forReports(
                    sql, delivered.stream().map(ReportWriter::key).collect(Collectors.toSet()));
            numbers = new IdentityHashMap<>(delivered.stream()
                    .mapToInt(report -> report.getRecords().size())
                    .sum());
            reports = new ArrayList<>();
            for (InventoryReport report : delivered) {
                if (endpoints.deletedSince(key(report), report.getReceivedAt())) {
                    outcomes.add(ApplyStatus.FORGOTTEN);
                } else {
                    reports.add(report);
                }
            }
        }

        List<ApplyStatus> write() {
            endpoints.admit(reports.stream()
                    .collect(Collectors.toMap(ReportWriter::key, InventoryReport::getReceivedAt, (a, b) -> a)));
            lockInventories();
            readDrafts();
            reports.forEach(report -> outcomes.add(draft(report).apply(report)));
            numberNewSoftware();
            reports.stream()
                    .filter(report -> draft(report).needsSnapshot())
                    .map(InventoryReport::getEndpoint)
                    .distinct()
                    .forEach(id -> outbox.add(
                            sql,
                            ServiceTopics.PROMPTS,
                            StoredText.key(id),
                            new Prompt(id, PromptKind.INVENTORY, List.of())));
            writeDrafts();
            return outcomes;
        }

        private Draft draft(InventoryReport report) {
            return drafts.computeIfAbsent(endpoint(report), endpoint -> Draft.empty());
        }

        private int endpoint(InventoryReport report) {
            return endpoints.number(key(report));
        }

        /** The lock keeps out a former owner of the partition that is still writing. */
        private void lockInventories() {
            sql.statement("""
                    SELECT endpoint_no, header, changed_at, in_sync FROM inventory
                    WHERE endpoint_no = ANY (:endpoints) ORDER BY endpoint_no FOR NO KEY UPDATE
                    """)
                    .bind("endpoints", reports.stream().mapToInt(this::endpoint).toArray())
                    .each(row -> checkpoints.put(
                            row.integer("endpoint_no"),
                            new Checkpoint(
                                    Inventories.HEADER.decode(row.bytes("header")),
                                    row.time("changed_at"),
                                    row.flag("in_sync"))));
        }

        /** A report that only confirms the checkpoint, as on most reconnects, needs no records. */
        private void readDrafts() {
            before.putAll(Inventories.stored(
                    sql,
                    reports.stream()
                            .filter(report ->
                                    !Inventory.scope(report).map(Set::isEmpty).orElse(false))
                            .mapToInt(this::endpoint)
                            .filter(checkpoints::containsKey)
                            .toArray()));
            findScopes();
            Map<Integer, Software> software =
                    inventories.software(sql, inScope.values().stream().flatMap(List::stream));
            software.forEach((number, each) -> numbers.put(each, number));
            checkpoints.forEach((endpoint, checkpoint) -> drafts.put(
                    endpoint,
                    new Draft(
                            checkpoint.header(),
                            Inventories.resolve(inScope.getOrDefault(endpoint, List.of()), software),
                            checkpoint.changedAt(),
                            checkpoint.inSync())));
        }

        /** A push names a few identifiers, so it need not pay for the whole inventory. */
        private void findScopes() {
            Set<String> named = new HashSet<>();
            Set<Integer> replaced = new HashSet<>();
            for (InventoryReport report : reports) {
                Inventory.scope(report).ifPresentOrElse(named::addAll, () -> replaced.add(endpoint(report)));
            }
            BitSet candidates = Catalog.identified(sql, named);
            before.forEach((endpoint, stored) ->
                    inScope.put(endpoint, replaced.contains(endpoint) ? stored.all() : stored.among(candidates)));
        }

        private void numberNewSoftware() {
            List<Software> unnumbered = drafts.values().stream()
                    .flatMap(Draft::software)
                    .filter(software -> !numbers.containsKey(software))
                    .toList();
            if (!unnumbered.isEmpty()) {
                Map<String, RecordContent> contents = new HashMap<>();
                reports.forEach(
                        report -> report.getContents().forEach(each -> contents.put(each.getContentHash(), each)));
                catalog.number(sql, unnumbered, contents, numbers::put);
            }
        }

        private void writeDrafts() {
            InventoryRows rows = new InventoryRows(numbers);
            drafts.forEach((endpoint, draft) -> rows.add(
                    endpoint,
                    draft,
                    before.getOrDefault(endpoint, StoredInventory.NONE),
                    inScope.getOrDefault(endpoint, List.of())));
            rows.write(sql, checkpoints.keySet());
        }
    }
}

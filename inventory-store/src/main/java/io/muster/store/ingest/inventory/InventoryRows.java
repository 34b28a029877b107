package io.muster.store.ingest.inventory;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.schemas.Software;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.store.ingest.software.Holders;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns a batch's drafts into rows, and writes them in a number of statements that does not grow with it. */
final class InventoryRows {
    private final Map<Software, Integer> numbers;
    private final List<Current> inventories = new ArrayList<>();
    private final List<Past> revisions = new ArrayList<>();
    private final Holders.Update holders = new Holders.Update();
    private Instant latest = Instant.EPOCH;

    private record Current(int endpoint, Draft draft, InventoryHeader header, Records records) {
        @Nullable
        String system(Function<SystemInfo, Optional<String>> field) {
            return StoredText.encodeOrNull(header.getSystem().flatMap(field).orElse(null));
        }
    }

    /** With no packed bytes, the stored ones stay. With a negative count, so do the count and the edits. */
    private record Records(int count, ByteBuffer packed, ByteBuffer edits) {
        static final Records UNCHANGED = new Records(-1, ByteBuffer.allocate(0), ByteBuffer.allocate(0));
    }

    private record Past(int endpoint, Instant at, Revision revision) {}

    InventoryRows(Map<Software, Integer> numbers) {
        this.numbers = numbers;
    }

    /** The draft began with {@code inScope}, which is all of the stored instances or those of some software. */
    void add(int endpoint, Draft draft, StoredInventory stored, List<Instance> inScope) {
        draft.changedHeader()
                .ifPresent(header -> inventories.add(new Current(
                        endpoint,
                        draft,
                        header,
                        draft.recordsChanged() ? records(endpoint, draft, stored, inScope) : Records.UNCHANGED)));
    }

    /** The endpoints in {@code locked} had an inventory when the batch began. */
    void write(Sql sql, Set<Integer> locked) {
        writeInventories(sql, locked);
        var rows = new Columns<>(revisions);
        sql.statement("""
                INSERT INTO revision (endpoint_no, change_count, at, body)
                SELECT unnest(:endpoints::integer[]), unnest(:counts::integer[]),
                    from_micros(unnest(:times::bigint[])), unnest(:bodies::bytea[])
                """)
                .bind("endpoints", rows.integers(Past::endpoint))
                .bind("counts", rows.integers(past -> past.revision().changes().size()))
                .bind("times", rows.micros(Past::at))
                .bind("bodies", rows.bytes(past -> ByteBuffer.wrap(Packing.pack(past.revision()))))
                .update();
        holders.write(sql, latest);
    }

    private Records records(int endpoint, Draft draft, StoredInventory stored, List<Instance> inScope) {
        List<Instance> drafted = Instance.of(draft.records(), numbers);
        BitSet gained = Inventories.numbers(drafted.stream());
        BitSet changed = new BitSet();
        for (Draft.Step step : draft.steps()) {
            Revision revision = step.revision(numbers);
            revisions.add(new Past(endpoint, step.at(), revision));
            revision.instances().forEach(instance -> changed.set(instance.software()));
        }
        changed.stream()
                .filter(software -> !gained.get(software))
                .forEach(software -> holders.remove(software, endpoint));
        gained.andNot(Inventories.numbers(inScope.stream()));
        gained.stream().forEach(software -> holders.add(software, endpoint));
        latest = draft.changedAt().isAfter(latest) ? draft.changedAt() : latest;

        changed.or(gained);
        StoredInventory after =
                stored.replacing(changed, Instance.among(drafted, changed), drafted.size() - inScope.size());
        return new Records(
                after.size(), ByteBuffer.wrap(after.recordsToWrite()), ByteBuffer.wrap(after.editsToWrite()));
    }

    private void writeInventories(Sql sql, Set<Integer> locked) {
        var rows = new Columns<>(inventories);
        int written = sql.statement("""
                INSERT INTO inventory AS i (endpoint_no, baseline_at, history_from, changed_at, reported_at, in_sync,
                    os_product, os_version, device_id, cloned, header, record_count, records, edits)
                SELECT no, from_micros(baseline), from_micros(baseline), from_micros(changed), from_micros(reported),
                    in_sync, product, version, device, cloned, header, count, records, edits
                FROM unnest(:no::integer[], :baseline::bigint[], :changed::bigint[], :reported::bigint[],
                        :in_sync::boolean[], :product::text[], :version::text[], :device::text[], :cloned::boolean[],
                        :header::bytea[], :count::integer[], :records::bytea[], :edits::bytea[])
                    AS u (no, baseline, changed, reported, in_sync, product, version, device, cloned, header, count,
                          records, edits)
                ON CONFLICT (endpoint_no) DO UPDATE
                SET changed_at = excluded.changed_at, reported_at = excluded.reported_at, in_sync = excluded.in_sync,
                    os_product = excluded.os_product, os_version = excluded.os_version,
                    device_id = excluded.device_id, cloned = excluded.cloned, header = excluded.header,
                    record_count = CASE WHEN excluded.record_count < 0 THEN i.record_count ELSE excluded.record_count END,
                    edits = CASE WHEN excluded.record_count < 0 THEN i.edits ELSE excluded.edits END,
                    records = CASE WHEN excluded.records = '' THEN i.records ELSE excluded.records END
                WHERE i.endpoint_no <> ALL (:first)
                """)
                .bind("no", rows.integers(Current::endpoint))
                .bind("baseline", rows.micros(row -> row.header().getBaselineAt()))
                .bind("changed", rows.micros(row -> row.draft().changedAt()))
                .bind("reported", rows.micros(row -> row.header().getAsOf()))
                .bind("in_sync", rows.flags(row -> row.draft().inSync()))
                .bind("product", rows.texts(row -> row.system(SystemInfo::getOsProduct)))
                .bind("version", rows.texts(row -> row.system(SystemInfo::getOsVersion)))
                .bind("device", rows.texts(row -> row.system(SystemInfo::getDeviceId)))
                .bind(
                        "cloned",
                        rows.flags(row -> row.header()
                                .getSystem()
                                .map(SystemInfo::getCloned)
                                .orElse(false)))
                .bind("header", rows.bytes(row -> ByteBuffer.wrap(Inventories.HEADER.encode(row.header()))))
                .bind("count", rows.integers(row -> row.records().count()))
                .bind("records", rows.bytes(row -> row.records().packed()))
                .bind("edits", rows.bytes(row -> row.records().edits()))
                .bind(
                        "first",
                        inventories.stream()
                                .mapToInt(Current::endpoint)
                                .filter(endpoint -> !locked.contains(endpoint))
                                .toArray())
                .update();
        // A first inventory has no row to lock, so a former owner of the partition may have written one meanwhile.
        if (written < inventories.size()) {
            throw new UnavailableException("Another replica stored an inventory while this batch was written.");
        }
    }
}

package io.muster.store.ingest.inventory;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.muster.core.internal.version.Platform;
import io.muster.runtime.internal.http.Problem;
import io.muster.schemas.SoftwareRecord;
import io.muster.store.ingest.software.Catalog;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.http.Parameters;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An endpoint's software at any time: what it has now, with the later revisions undone. */
@Singleton
public final class History {
    private static final Comparator<SoftwareRecord> BY_NAME = Comparator.comparing(
                    (SoftwareRecord item) -> Catalog.listedName(item.getSoftware()))
            .thenComparing(item -> item.getSoftware().getSoftwareId())
            .thenComparingLong(SoftwareRecord::getRecordId)
            .thenComparing(SoftwareRecord::getLocator);

    private final Inventories inventories;

    // The past never changes. Without this, paging through a large inventory would rebuild it for every page.
    private final Cache<Moment, List<SoftwareRecord>> recent = Caffeine.newBuilder()
            .maximumWeight(250_000)
            .weigher((Moment moment, List<SoftwareRecord> records) -> 1 + records.size())
            .expireAfterAccess(Duration.ofMinutes(1))
            .build();

    /**
     * An inventory as it was.
     *
     * @param time a time at which it is known to have been so, whatever is reported later
     * @param records in the order of their names
     */
    public record Snapshot(Instant time, List<SoftwareRecord> records) {
        /** The records whose name holds the text, or matches it if it is a glob. */
        public List<SoftwareRecord> matching(@Nullable String typed) {
            if (typed == null || typed.isBlank()) {
                return records;
            }
            String text = typed.strip().toLowerCase(Locale.ROOT);
            Predicate<String> test =
                    StoredText.isGlob(text) ? Parameters.glob("q", text)::matches : name -> name.contains(text);
            return records.stream()
                    .filter(item ->
                            test.test(Catalog.listedName(item.getSoftware()).toLowerCase(Locale.ROOT)))
                    .toList();
        }
    }

    private record Moment(int endpoint, Instant time) {}

    private record Span(Instant baseline, Instant keptFrom, Instant lastChange) {}

    History(Inventories inventories) {
        this.inventories = inventories;
    }

    /** Empty if the endpoint had reported no inventory by then. A null time means now. */
    public Optional<Snapshot> at(Sql sql, int endpoint, @Nullable Instant time) {
        return sql.statement(
                        "SELECT baseline_at, history_from, changed_at FROM inventory WHERE endpoint_no = :endpoint")
                .bind("endpoint", endpoint)
                .first(row -> new Span(row.time("baseline_at"), row.time("history_from"), row.time("changed_at")))
                .filter(span -> time == null || !time.isBefore(span.baseline()))
                .map(span -> {
                    Instant known = time == null || time.isAfter(span.lastChange()) ? span.lastChange() : time;
                    if (known.isBefore(span.keptFrom())) {
                        throw new Problem(
                                410, "This endpoint's history before " + span.keptFrom() + " is past its retention.");
                    }
                    return new Snapshot(known, recent.get(new Moment(endpoint, known), moment -> rebuild(sql, moment)));
                });
    }

    /** The system that an inventory was on. Only that of the present one is stored. */
    public static Platform platform(Sql sql, int endpoint, Snapshot inventory) {
        return sql.statement(
                        "SELECT os_product, os_version FROM inventory WHERE endpoint_no = :endpoint AND changed_at <= :time")
                .bind("endpoint", endpoint)
                .bind("time", inventory.time())
                .first(Inventories::platform)
                .orElse(Platform.UNKNOWN);
    }

    private List<SoftwareRecord> rebuild(Sql sql, Moment moment) {
        Map<Instance, Integer> counts = new HashMap<>();
        Inventories.stored(sql, new int[] {moment.endpoint()})
                .getOrDefault(moment.endpoint(), StoredInventory.NONE)
                .all()
                .forEach(instance -> counts.merge(instance, 1, Integer::sum));
        sql.statement("SELECT body FROM revision WHERE endpoint_no = :endpoint AND at > :time")
                .bind("endpoint", moment.endpoint())
                .bind("time", moment.time())
                .each(row -> {
                    Revision revision = Packing.revision(row.bytes("body"));
                    revision.added().forEach(instance -> counts.merge(instance, -1, Integer::sum));
                    revision.removed().forEach(instance -> counts.merge(instance, 1, Integer::sum));
                });
        List<Instance> instances = new ArrayList<>();
        counts.forEach((instance, count) -> instances.addAll(Collections.nCopies(count, instance)));
        return inventories.resolve(sql, instances).stream().sorted(BY_NAME).toList();
    }
}

package io.muster.store.ingest.inventory;

import io.muster.schemas.Software;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.Where;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads an endpoint's changes, which are stored many to a row, as one list. */
@Singleton
public final class ChangeLog {
    private final Inventories inventories;

    /** Where a change stands: its revision, and how many of that revision's changes come before it in the list. */
    public record Position(Instant revision, int index) {}

    public record Entry(Position position, ChangeItem item) {}

    /** Which changes of an endpoint, in which order. */
    public record Query(int endpoint, @Nullable Instant since, boolean newestFirst) {}

    private record Stored(Position position, Revision.Change change) {}

    ChangeLog(Inventories inventories) {
        this.inventories = inventories;
    }

    public List<Entry> read(Sql sql, Query query, @Nullable Position after, int limit) {
        Where where = new Where()
                .and("endpoint_no = :endpoint AND change_count > 0")
                .bind("endpoint", query.endpoint())
                .andIfGiven("at >= :since", "since", query.since())
                .andIfGiven(
                        query.newestFirst() ? "at <= :after" : "at >= :after",
                        "after",
                        after == null ? null : after.revision());
        List<Stored> found = new ArrayList<>();
        sql.statement("SELECT at, body FROM revision" + where.clause() + "ORDER BY at "
                        + (query.newestFirst() ? "DESC" : "") + " LIMIT :limit")
                .bind(where)
                // The cursor's own revision may have nothing left.
                .bind("limit", limit + 1)
                .each(row -> {
                    if (found.size() >= limit) {
                        return;
                    }
                    Instant at = row.time("at");
                    List<Revision.Change> changes =
                            new ArrayList<>(Packing.revision(row.bytes("body")).changes());
                    if (query.newestFirst()) {
                        Collections.reverse(changes);
                    }
                    int first = after != null && after.revision().equals(at) ? after.index() + 1 : 0;
                    for (int i = first; i < changes.size() && found.size() < limit; i++) {
                        found.add(new Stored(new Position(at, i), changes.get(i)));
                    }
                });
        Map<Integer, Software> software = inventories.software(
                sql, found.stream().flatMap(stored -> stored.change().instances()));
        return found.stream()
                .map(stored -> new Entry(stored.position(), item(stored, software)))
                .toList();
    }

    private static ChangeItem item(Stored stored, Map<Integer, Software> catalog) {
        Revision.Change change = stored.change();
        Software software = change.item().resolve(catalog).getSoftware();
        Instance previous = change.previous();
        return new ChangeItem(
                change.action().name().toLowerCase(Locale.ROOT),
                software.getSoftwareId(),
                software.getName().orElse(null),
                software.getVersion().orElse(null),
                software.getArchitecture().orElse(null),
                previous == null
                        ? null
                        : previous.resolve(catalog).getSoftware().getVersion().orElse(null),
                change.eid(),
                stored.position().revision(),
                change.time());
    }
}

package io.muster.store.control.advisories;

import io.muster.core.internal.advisory.OsvRecord;
import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sql;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The statements on the advisory table. */
public final class AdvisoryTable {
    private static final String LOCK = "advisories";

    /** Is told, under the table's lock, what the topic must say of an ID. Null takes the advisory out of force. */
    interface Changes {
        void publish(String id, @Nullable Advisory advisory);
    }

    /** What a record did to the advisories in force. */
    enum Effect {
        ADDED,
        UPDATED,
        UNCHANGED,
        WITHDRAWN,
        IGNORED
    }

    /** A row. Its body is null once the advisory is withdrawn. */
    private static final class Stored {
        final Instant modified;
        final byte @Nullable [] body;

        Stored(Instant modified, byte @Nullable [] body) {
            this.modified = modified;
            this.body = body;
        }
    }

    private AdvisoryTable() {}

    /** When the advisories in force last changed. */
    public static Optional<Instant> changedAt(Sql sql) {
        return sql.statement("SELECT changed_at FROM advisory ORDER BY changed_at DESC LIMIT 1")
                .first(row -> row.time("changed_at"));
    }

    /** Whether one was published after {@code from} and no later than {@code to}. */
    public static boolean anyPublished(Sql sql, Instant from, Instant to) {
        return sql.statement("SELECT 1 FROM advisory WHERE published > :from AND published <= :to LIMIT 1")
                .bind("from", from)
                .bind("to", to)
                .exists();
    }

    /** Says what each record did. */
    static List<Effect> store(Sql sql, List<OsvRecord> records, Changes changes) {
        sql.lock(LOCK);
        Map<String, Stored> rows = read(sql, records.stream().map(OsvRecord::id).toList());
        List<Effect> effects = new ArrayList<>();
        Map<String, OsvRecord> changed = new HashMap<>();
        for (OsvRecord record : records) {
            Advisory advisory = record.advisory();
            Stored before = rows.get(record.id());
            Stored after = new Stored(record.modified(), advisory == null ? null : encode(advisory));
            Effect effect = effect(record, before, after);
            effects.add(effect);
            if (effect == Effect.UNCHANGED || effect == Effect.IGNORED) {
                continue;
            }
            rows.put(record.id(), after);
            changed.put(record.id(), record);
            if (advisory != null || (before != null && before.body != null)) {
                changes.publish(record.id(), advisory);
            }
        }
        write(sql, changed.values(), rows);
        return effects;
    }

    /** Returns whether it was in force. */
    static boolean remove(Sql sql, String id, Changes changes) {
        sql.lock(LOCK);
        int removed =
                sql.statement("""
                UPDATE advisory SET body = NULL, published = NULL, modified = '0001-01-01Z', changed_at = :now
                WHERE id = :id AND body IS NOT NULL
                """).bind("now", nextChange(sql)).bind("id", id).update();
        if (removed > 0) {
            changes.publish(id, null);
        }
        return removed > 0;
    }

    static void republish(Sql sql, List<String> ids, Changes changes) {
        sql.lock(LOCK);
        Map<String, Stored> rows = read(sql, ids);
        for (String id : ids) {
            Stored row = rows.get(id);
            byte[] body = row == null ? null : row.body;
            changes.publish(
                    id, body == null ? null : ServiceTopics.ADVISORIES.codec().decode(body));
        }
        sql.statement("UPDATE advisory SET changed_at = :now WHERE id = ANY (:ids)")
                .bind("now", nextChange(sql))
                .bind("ids", ids.toArray(String[]::new))
                .update();
    }

    /** Hands over the ID of each advisory in force, and when its author last modified it. */
    static void eachInForce(Sql sql, BiConsumer<String, Instant> action) {
        sql.statement("SELECT id, modified FROM advisory WHERE body IS NOT NULL")
                .each(row -> action.accept(row.text("id"), row.time("modified")));
    }

    static byte[] encode(Advisory advisory) {
        return ServiceTopics.ADVISORIES.codec().encode(advisory);
    }

    private static Effect effect(OsvRecord record, @Nullable Stored before, Stored after) {
        boolean wasInForce = before != null && before.body != null;
        if (before != null && before.modified.isAfter(after.modified)) {
            return Effect.UNCHANGED;
        }
        if (after.body != null) {
            if (before == null || before.body == null) {
                return Effect.ADDED;
            }
            return isSame(before.body, after.body) ? Effect.UNCHANGED : Effect.UPDATED;
        }
        if (!record.withdrawn()) {
            return wasInForce ? Effect.WITHDRAWN : Effect.IGNORED;
        }
        return before == null || wasInForce || before.modified.isBefore(after.modified)
                ? Effect.WITHDRAWN
                : Effect.UNCHANGED;
    }

    /** An earlier release may have stored the same advisory in other bytes. */
    private static boolean isSame(byte[] stored, byte[] body) {
        return Arrays.equals(stored, body)
                || Arrays.equals(encode(ServiceTopics.ADVISORIES.codec().decode(stored)), body);
    }

    private static void write(Sql sql, Collection<OsvRecord> records, Map<String, Stored> rows) {
        if (records.isEmpty()) {
            return;
        }
        var columns = new Columns<>(records);
        sql.statement("""
                        INSERT INTO advisory (id, modified, published, changed_at, body)
                        SELECT id, from_micros(modified), from_micros(published), :now, body
                        FROM unnest(:ids::text[], :modified::bigint[], :published::bigint[], :bodies::bytea[])
                            AS u (id, modified, published, body)
                        ON CONFLICT (id) DO UPDATE SET modified = excluded.modified, published = excluded.published,
                            changed_at = excluded.changed_at, body = excluded.body
                        """)
                .bind("now", nextChange(sql))
                .bind("ids", columns.texts(OsvRecord::id))
                .bind("modified", columns.micros(OsvRecord::modified))
                .bind("published", columns.micros(AdvisoryTable::published))
                .bind("bodies", columns.bytes(record -> body(rows.get(record.id()))))
                .update();
    }

    private static @Nullable Instant published(OsvRecord record) {
        Advisory advisory = record.advisory();
        return advisory == null ? null : advisory.getPublished();
    }

    private static @Nullable ByteBuffer body(@Nullable Stored row) {
        return row == null || row.body == null ? null : ByteBuffer.wrap(row.body);
    }

    /** Later than the last change even if a clock has been set back. */
    private static Instant nextChange(Sql sql) {
        Instant now = Instant.now();
        return changedAt(sql)
                .map(last -> last.plusMillis(1))
                .filter(now::isBefore)
                .orElse(now);
    }

    private static Map<String, Stored> read(Sql sql, List<String> ids) {
        Map<String, Stored> rows = new HashMap<>();
        sql.statement("SELECT id, modified, body FROM advisory WHERE id = ANY (:ids)")
                .bind("ids", ids.toArray(String[]::new))
                .each(row -> rows.put(row.text("id"), new Stored(row.time("modified"), row.bytesOrNull("body"))));
        return rows;
    }
}

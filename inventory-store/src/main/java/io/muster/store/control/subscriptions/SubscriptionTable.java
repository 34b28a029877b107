package io.muster.store.control.subscriptions;

import io.muster.schemas.Codec;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.SubscriptionTopics;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.control.subscriptions.StoredSubscription.Phase;
import java.util.List;
import java.util.Optional;

/** The statements on the subscription table. */
final class SubscriptionTable {
    private static final Codec<Subscription> CODEC = SubscriptionTopics.SUBSCRIPTIONS.codec();
    private static final String SELECT = """
            SELECT definition, reports_from::text[], verdicts_from::text[], phase, created_at, created_by
            FROM subscription
            """;

    private SubscriptionTable() {}

    static long count(Sql sql) {
        return sql.count("SELECT count(*) FROM subscription");
    }

    static List<String> names(Sql sql) {
        return sql.list("SELECT name FROM subscription", row -> row.text("name"));
    }

    static List<StoredSubscription> after(Sql sql, String name, int limit) {
        return sql.list(SELECT + "WHERE name > ? ORDER BY name LIMIT ?", SubscriptionTable::read, name, limit);
    }

    static List<StoredSubscription> unsettled(Sql sql) {
        return sql.list(SELECT + "WHERE phase <> 'IN_FORCE' ORDER BY created_at", SubscriptionTable::read);
    }

    static Optional<StoredSubscription> find(Sql sql, String name) {
        return sql.first(SELECT + "WHERE name = ?", SubscriptionTable::read, name);
    }

    /** Whoever holds this lock may create or delete the subscription's topic, and publish its record. */
    static Optional<StoredSubscription> lock(Sql sql, String name) {
        return sql.first(SELECT + "WHERE name = ? FOR UPDATE", SubscriptionTable::read, name);
    }

    /** False if the name is taken. */
    static boolean insert(Sql sql, StoredSubscription row) {
        return sql.update(
                        """
                        INSERT INTO subscription
                            (name, id, revision, definition, reports_from, verdicts_from, phase, created_at, created_by)
                        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING
                        """,
                        row.name(),
                        row.definition().getId(),
                        row.definition().getRevision(),
                        CODEC.encode(row.definition()),
                        row.reportsFrom().stream().mapToLong(Long::longValue).toArray(),
                        row.verdictsFrom().stream().mapToLong(Long::longValue).toArray(),
                        row.phase().name(),
                        row.createdAt(),
                        row.createdBy())
                == 1;
    }

    /** Stores the next revision of a row that the caller has locked. */
    static void revise(Sql sql, Subscription.Builder changed) {
        Subscription next = changed.setRevision(changed.getRevision() + 1).build();
        sql.update(
                "UPDATE subscription SET revision = ?, definition = ?, phase = 'STORED' WHERE id = ?",
                next.getRevision(),
                CODEC.encode(next),
                next.getId());
    }

    /** Does nothing if there is a later revision by now. */
    static void advance(Sql sql, Subscription revision, Phase phase) {
        sql.update(
                "UPDATE subscription SET phase = ? WHERE id = ? AND revision = ?",
                phase.name(),
                revision.getId(),
                revision.getRevision());
    }

    /** Locks the row as well. False if it was gone already. */
    static boolean delete(Sql sql, Subscription subscription) {
        return sql.update("DELETE FROM subscription WHERE id = ?", subscription.getId()) == 1;
    }

    private static StoredSubscription read(Row row) {
        return new StoredSubscription(
                CODEC.decode(row.bytes("definition")),
                row.texts("reports_from").stream().map(Long::valueOf).toList(),
                row.texts("verdicts_from").stream().map(Long::valueOf).toList(),
                Phase.valueOf(row.text("phase")),
                row.time("created_at"),
                row.text("created_by"));
    }
}

package io.muster.store.control.subscriptions;

import io.muster.schemas.Codec;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.SubscriptionTopics;
import io.muster.store.control.subscriptions.StoredSubscription.Phase;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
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
        return sql.statement("SELECT count(*) FROM subscription").count();
    }

    static List<String> names(Sql sql) {
        return sql.statement("SELECT name FROM subscription").list(row -> row.text("name"));
    }

    static List<StoredSubscription> after(Sql sql, String name, int limit) {
        return sql.statement(SELECT + "WHERE name > :name ORDER BY name LIMIT :limit")
                .bind("name", name)
                .bind("limit", limit)
                .list(SubscriptionTable::read);
    }

    static List<StoredSubscription> unsettled(Sql sql) {
        return sql.statement(SELECT + "WHERE phase <> 'IN_FORCE' ORDER BY created_at")
                .list(SubscriptionTable::read);
    }

    static Optional<StoredSubscription> find(Sql sql, String name) {
        return sql.statement(SELECT + "WHERE name = :name").bind("name", name).first(SubscriptionTable::read);
    }

    /** Whoever holds this lock may create or delete the subscription's topic, and publish its record. */
    static Optional<StoredSubscription> lock(Sql sql, String name) {
        return sql.statement(SELECT + "WHERE name = :name FOR UPDATE")
                .bind("name", name)
                .first(SubscriptionTable::read);
    }

    /** False if the name is taken. */
    static boolean insert(Sql sql, StoredSubscription row) {
        return sql.statement("""
                        INSERT INTO subscription
                            (name, id, revision, definition, reports_from, verdicts_from, phase, created_at, created_by)
                        VALUES (:name, :id, :revision, :definition, :reportsFrom, :verdictsFrom, :phase,
                            :createdAt, :createdBy)
                        ON CONFLICT DO NOTHING
                        """)
                        .bind("name", row.name())
                        .bind("id", row.definition().getId())
                        .bind("revision", row.definition().getRevision())
                        .bind("definition", CODEC.encode(row.definition()))
                        .bind(
                                "reportsFrom",
                                row.reportsFrom().stream()
                                        .mapToLong(Long::longValue)
                                        .toArray())
                        .bind(
                                "verdictsFrom",
                                row.verdictsFrom().stream()
                                        .mapToLong(Long::longValue)
                                        .toArray())
                        .bind("phase", row.phase().name())
                        .bind("createdAt", row.createdAt())
                        .bind("createdBy", row.createdBy())
                        .update()
                == 1;
    }

    /** Stores the next revision of a row that the caller has locked. */
    static void revise(Sql sql, Subscription.Builder changed) {
        Subscription next = changed.setRevision(changed.getRevision() + 1).build();
        sql.statement("""
                UPDATE subscription SET revision = :revision, definition = :definition, phase = 'STORED'
                WHERE id = :id
                """)
                .bind("revision", next.getRevision())
                .bind("definition", CODEC.encode(next))
                .bind("id", next.getId())
                .update();
    }

    /** Does nothing if there is a later revision by now. */
    static void advance(Sql sql, Subscription revision, Phase phase) {
        sql.statement("UPDATE subscription SET phase = :phase WHERE id = :id AND revision = :revision")
                .bind("phase", phase.name())
                .bind("id", revision.getId())
                .bind("revision", revision.getRevision())
                .update();
    }

    /** Locks the row as well. False if it was gone already. */
    static boolean delete(Sql sql, Subscription subscription) {
        return sql.statement("DELETE FROM subscription WHERE id = :id")
                        .bind("id", subscription.getId())
                        .update()
                == 1;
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

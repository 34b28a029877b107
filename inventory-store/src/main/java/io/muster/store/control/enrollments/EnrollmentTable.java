package io.muster.store.control.enrollments;

import io.muster.store.control.enrollments.EnrollmentsResource.Enrollment;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The statements on the enrollment table. */
public final class EnrollmentTable {
    /** No password has this hash. */
    static final String NO_PASSWORD = "";

    private static final String SELECT = "SELECT " + Roster.LAST_SEEN + """
             AS last_seen, n.*, coalesce(p.labels, '{}') AS labels
            FROM enrollment n LEFT JOIN profile p ON p.id = n.id LEFT JOIN endpoint e ON e.id = n.id
                LEFT JOIN inventory i ON i.endpoint_no = e.no
            """;

    private EnrollmentTable() {}

    /** Adds the name, or gives it a new password. */
    static void enroll(Sql sql, String name, String passwordHash, String actor) {
        sql.statement("""
                INSERT INTO enrollment (id, password_hash, created_at, created_by) VALUES (:name, :hash, now(), :actor)
                ON CONFLICT (id) DO UPDATE
                SET password_hash = excluded.password_hash, created_at = excluded.created_at,
                    created_by = excluded.created_by, revoked_at = NULL,
                    restored_at = CASE WHEN enrollment.revoked_at IS NULL THEN enrollment.restored_at ELSE now() END
                """)
                .bind("name", name)
                .bind("hash", passwordHash)
                .bind("actor", actor)
                .update();
    }

    static void revoke(Sql sql, String name) {
        sql.statement("""
                INSERT INTO enrollment AS e (id, password_hash, created_at, revoked_at)
                VALUES (:name, :hash, now(), now())
                ON CONFLICT (id) DO UPDATE
                SET password_hash = excluded.password_hash, revoked_at = coalesce(e.revoked_at, now())
                """).bind("name", name).bind("hash", NO_PASSWORD).update();
    }

    public static boolean hasPassword(Sql sql, String name, String passwordHash) {
        return sql.statement("SELECT 1 FROM enrollment WHERE id = :name AND password_hash = :hash")
                .bind("name", name)
                .bind("hash", passwordHash)
                .exists();
    }

    static boolean isLive(Sql sql, String name) {
        return sql.statement("SELECT 1 FROM enrollment WHERE id = :name AND revoked_at IS NULL")
                .bind("name", name)
                .exists();
    }

    static Optional<Enrollment> find(Sql sql, String name) {
        return sql.statement(SELECT + "WHERE n.id = :name").bind("name", name).first(EnrollmentTable::read);
    }

    /** In the order of their names. A null leaves its condition out. */
    static List<Enrollment> list(
            Sql sql, @Nullable String search, @Nullable Boolean revoked, @Nullable String after, int limit) {
        Where where = new Where()
                .andIfGiven("n.id ILIKE :search", "search", StoredText.likeSearch(search))
                .andIfGiven("(n.revoked_at IS NOT NULL) = :revoked", "revoked", revoked)
                .andIfGiven("n.id > :after", "after", after);
        return sql.statement(SELECT + where.clause() + "ORDER BY n.id LIMIT :limit")
                .bind(where)
                .bind("limit", limit)
                .list(EnrollmentTable::read);
    }

    private static Enrollment read(Row row) {
        return new Enrollment(
                row.text("id"),
                row.text("id"),
                row.time("created_at"),
                row.textOrNull("created_by"),
                row.timeOrNull("revoked_at"),
                row.timeOrNull("last_seen"),
                StoredJson.readMap(row.text("labels")));
    }
}

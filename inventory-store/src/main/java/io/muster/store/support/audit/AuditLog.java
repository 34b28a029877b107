package io.muster.store.support.audit;

import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import org.jspecify.annotations.Nullable;

/** Writes the audit log. */
final class AuditLog {
    private static final int LONGEST_DETAIL = 2000;

    record Attempt(
            String actor,
            String method,
            String path,
            @Nullable String address) {}

    private AuditLog() {}

    /** Returns the entry's number. */
    static long begin(Sql sql, Attempt attempt) {
        return sql.count(
                "INSERT INTO audit (time, actor, method, path, address) VALUES (now(), ?, ?, ?, ?) RETURNING seq",
                StoredText.key(attempt.actor()),
                attempt.method(),
                StoredText.encode(attempt.path()),
                attempt.address());
    }

    static void end(Sql sql, long entry, int status, @Nullable String detail) {
        sql.update(
                "UPDATE audit SET status = ?, detail = left(?, ?) WHERE seq = ?",
                status,
                StoredText.encodeOrNull(detail),
                LONGEST_DETAIL,
                entry);
    }
}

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
        return sql.statement("""
                INSERT INTO audit (time, actor, method, path, address)
                VALUES (now(), :actor, :method, :path, :address) RETURNING seq
                """)
                .bind("actor", StoredText.key(attempt.actor()))
                .bind("method", attempt.method())
                .bind("path", StoredText.encode(attempt.path()))
                .bind("address", attempt.address())
                .count();
    }

    static void end(Sql sql, long entry, int status, @Nullable String detail) {
        sql.statement("UPDATE audit SET status = :status, detail = left(:detail, :longest) WHERE seq = :entry")
                .bind("status", status)
                .bind("detail", StoredText.encodeOrNull(detail))
                .bind("longest", LONGEST_DETAIL)
                .bind("entry", entry)
                .update();
    }
}

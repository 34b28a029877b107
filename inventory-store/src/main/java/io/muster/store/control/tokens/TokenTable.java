package io.muster.store.control.tokens;

import io.muster.runtime.internal.http.Roles;
import io.muster.runtime.internal.http.Secrets;
import io.muster.schemas.internal.ApiToken;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The statements on the token table. Where a method takes {@code join}, it sees only that kind of token. */
final class TokenTable {
    private TokenTable() {}

    /** Frees the name of a token that is revoked or has expired, and returns that token's hash. */
    static Optional<String> deleteEnded(Sql sql, String name, Instant now) {
        return sql.statement("""
                        DELETE FROM token WHERE name = :name AND (revoked_at IS NOT NULL OR expires_at <= :now)
                        RETURNING hash
                        """).bind("name", name).bind("now", now).first(row -> row.text("hash"));
    }

    /** False if the name is taken. */
    static boolean insert(Sql sql, String hash, ApiToken token, String creator, Instant now) {
        int added = sql.statement("""
                        INSERT INTO token (name, hash, role, created_at, created_by, expires_at)
                        VALUES (:name, :hash, :role, :now, :creator, :expiresAt) ON CONFLICT (name) DO NOTHING
                        """)
                .bind("name", token.getName())
                .bind("hash", hash)
                .bind("role", token.getRole())
                .bind("now", now)
                .bind("creator", creator)
                .bind("expiresAt", token.getExpiresAt().orElse(null))
                .update();
        return added == 1;
    }

    static void setJoinTerms(
            Sql sql, String name, String endpoints, Map<String, String> labels, @Nullable Integer maxUses) {
        sql.statement("""
                        UPDATE token SET endpoints = :endpoints, labels = :labels::jsonb, max_uses = :maxUses
                        WHERE name = :name
                        """)
                .bind("endpoints", StoredText.encode(endpoints))
                .bind("labels", StoredJson.write(labels))
                .bind("maxUses", maxUses)
                .bind("name", name)
                .update();
    }

    /** Empty if it is revoked. */
    static Optional<JoinToken> lockJoinToken(Sql sql, String hash) {
        return sql.statement("SELECT * FROM token WHERE hash = :hash AND revoked_at IS NULL FOR UPDATE")
                .bind("hash", hash)
                .first(row -> JoinToken.read(row, null));
    }

    static void countUse(Sql sql, String name) {
        sql.statement("UPDATE token SET uses = uses + 1 WHERE name = :name")
                .bind("name", name)
                .update();
    }

    /** Returns the token's hash, if there is such a token. */
    static Optional<String> revoke(Sql sql, String name, boolean join) {
        return sql.statement("""
                        UPDATE token SET revoked_at = coalesce(revoked_at, now())
                        WHERE name = :name AND (role = :joinRole) = :join RETURNING hash
                        """)
                .bind("name", name)
                .bind("joinRole", Roles.JOIN)
                .bind("join", join)
                .first(row -> row.text("hash"));
    }

    static <T> List<T> list(Sql sql, boolean join, @Nullable String after, int limit, Function<Row, T> view) {
        Where where = new Where()
                .and("(role = :joinRole) = :join")
                .bind("joinRole", Roles.JOIN)
                .bind("join", join)
                .andIfGiven("name > :after", "after", after);
        return sql.statement("SELECT * FROM token" + where.clause() + "ORDER BY name LIMIT :limit")
                .bind(where)
                .bind("limit", limit)
                .list(view);
    }

    /** By the secret of a token that exists. */
    static <T> T read(Sql sql, String token, Function<Row, T> view) {
        return sql.statement("SELECT * FROM token WHERE hash = :hash")
                .bind("hash", Secrets.hash(token))
                .first(view)
                .orElseThrow();
    }
}

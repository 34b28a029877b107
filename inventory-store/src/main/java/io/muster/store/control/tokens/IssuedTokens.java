package io.muster.store.control.tokens;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Secrets;
import io.muster.runtime.internal.http.Tokens;
import io.muster.schemas.internal.ApiToken;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.support.audit.AuditNote;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.outbox.Outbox;
import io.quarkus.security.identity.SecurityIdentity;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tokens of both kinds, in one table and under one set of names, so that the audit log tells them apart. */
@Singleton
final class IssuedTokens {
    static final Duration LONGEST_LIFE = Duration.ofDays(3650);

    /** Lets secret scanners know a token when they see one. */
    private static final String PREFIX = "muster_";

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._@-]{0,62}");

    private final Database database;
    private final Outbox outbox;
    private final Tokens tokens;
    private final SecurityIdentity caller;
    private final AuditNote note;

    /** A null life is that of a token that does not expire. */
    record Grant(
            @Nullable String name, String role, @Nullable Duration life) {}

    IssuedTokens(Database database, Outbox outbox, Tokens tokens, SecurityIdentity caller, AuditNote note) {
        this.database = database;
        this.outbox = outbox;
        this.tokens = tokens;
        this.caller = caller;
        this.note = note;
    }

    /** Stores a new token, and hands it to {@code finish} in the same transaction. */
    <T> T issue(Grant grant, BiFunction<Sql, String, T> finish) {
        String name = checked(grant.name());
        note.set(grant.role() + " token " + name);
        String token = PREFIX + Secrets.generate();
        String hash = Secrets.hash(token);
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        Instant expiresAt = grant.life() == null ? null : now.plus(grant.life()).truncatedTo(ChronoUnit.MILLIS);
        T issued = database.write(sql -> {
            sql.lock("token." + name);
            TokenTable.deleteEnded(sql, name, now).ifPresent(old -> outbox.add(sql, ServiceTopics.TOKENS, old, null));
            ApiToken record = new ApiToken(name, grant.role(), expiresAt);
            if (!TokenTable.insert(sql, hash, record, caller.getPrincipal().getName(), now)) {
                throw Problem.conflict("A token named '" + name + "' is in force. Revoke it, or choose another name.");
            }
            outbox.add(sql, ServiceTopics.TOKENS, hash, record);
            return finish.apply(sql, token);
        });
        // An error now would lose the token, which works once the broker is back.
        if (outbox.tryFlush()) {
            tokens.catchUp();
        }
        return issued;
    }

    void revoke(String name, boolean join) {
        String key = StoredText.key(name);
        database.run(sql -> {
            sql.lock("token." + key);
            String hash = TokenTable.revoke(sql, key, join)
                    .orElseThrow(
                            () -> Problem.notFound("No " + (join ? "join " : "") + "token is named '" + name + "'."));
            outbox.add(sql, ServiceTopics.TOKENS, hash, null);
        });
        outbox.flush();
        tokens.catchUp();
    }

    <T> Page<T> list(boolean join, Paging paging, Function<Row, T> view, Function<T, Object> name) {
        return paging.page(
                database.read(sql -> TokenTable.list(sql, join, paging.after(), paging.limit() + 1, view)), name);
    }

    private static String checked(@Nullable String name) {
        if (name == null || !NAME.matcher(name).matches()) {
            throw Problem.badField(
                    "name", "must be 1 to 63 letters, digits and ._@-, and start with a letter or digit");
        }
        if (Tokens.isReserved(name)) {
            throw Problem.badField("name", "'" + name + "' is the name of a configured token");
        }
        return name;
    }
}

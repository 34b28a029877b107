package io.muster.store.support.console;

import io.muster.runtime.internal.http.Secrets;
import io.muster.runtime.internal.http.Tokens;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Row;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Sign-in links and sessions. They are kept in the database, so every replica honours them. Every call blocks. */
@Singleton
final class Sessions {
    private final Database database;
    private final Predicate<String> isTokenInForce;
    private final ConsoleSettings settings;

    record IssuedSecret(String secret, Instant expiresAt) {}

    @Inject
    Sessions(Database database, Tokens tokens, ConsoleSettings settings) {
        this(database, hash -> tokens.identifyHash(hash).isPresent(), settings);
    }

    Sessions(Database database, Predicate<String> isTokenInForce, ConsoleSettings settings) {
        this.database = database;
        this.isTokenInForce = isTokenInForce;
        this.settings = settings;
    }

    IssuedSecret issueLink(ConsoleUser user) {
        return issue("link", user, settings.linkLifetime());
    }

    IssuedSecret openSession(ConsoleUser user) {
        return issue("session", user, settings.sessionLifetime());
    }

    /** Of two browsers that race for a link, only one deletes its row. */
    Optional<ConsoleUser> redeemLink(String secret) {
        return find("""
                DELETE FROM console_pass WHERE secret_hash = :hash AND kind = 'link' AND expires_at > :now
                RETURNING *
                """, secret);
    }

    Optional<ConsoleUser> session(String secret) {
        return find(
                "SELECT * FROM console_pass WHERE secret_hash = :hash AND kind = 'session' AND expires_at > :now",
                secret);
    }

    void closeSession(String secret) {
        database.run(sql -> sql.statement("DELETE FROM console_pass WHERE secret_hash = :hash")
                .bind("hash", Secrets.hash(secret))
                .update());
    }

    private Optional<ConsoleUser> find(String query, String secret) {
        return database.write(sql -> sql.statement(query)
                        .bind("hash", Secrets.hash(secret))
                        .bind("now", Instant.now())
                        .first(Sessions::user))
                .filter(user -> user.tokenHash() == null || isTokenInForce.test(user.tokenHash()));
    }

    private IssuedSecret issue(String kind, ConsoleUser user, Duration lifetime) {
        Instant now = Instant.now();
        IssuedSecret issued =
                new IssuedSecret(Secrets.generate(), now.plus(lifetime).truncatedTo(ChronoUnit.SECONDS));
        database.run(sql -> {
            sql.statement("DELETE FROM console_pass WHERE expires_at <= :now")
                    .bind("now", now)
                    .update();
            sql.statement("INSERT INTO console_pass VALUES (:hash, :kind, :name, :roles, :tokenHash, :expiresAt)")
                    .bind("hash", Secrets.hash(issued.secret()))
                    .bind("kind", kind)
                    .bind("name", user.name())
                    .bind("roles", user.roles().toArray(String[]::new))
                    .bind("tokenHash", user.tokenHash())
                    .bind("expiresAt", issued.expiresAt())
                    .update();
        });
        return issued;
    }

    private static ConsoleUser user(Row row) {
        return new ConsoleUser(row.text("holder"), Set.copyOf(row.texts("roles")), row.textOrNull("token_hash"));
    }
}

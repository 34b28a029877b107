package io.muster.store.support.console;

import io.muster.runtime.internal.http.Secrets;
import io.muster.runtime.internal.http.Tokens;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Row;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.Set;

/** Sign-in links and sessions. They are kept in the database, so every replica honours them. Every call blocks. */
@Singleton
final class Passes {
    private final Database database;
    private final Tokens tokens;
    private final ConsoleSettings settings;

    record Pass(String secret, Instant expiresAt) {}

    Passes(Database database, Tokens tokens, ConsoleSettings settings) {
        this.database = database;
        this.tokens = tokens;
        this.settings = settings;
    }

    Pass issueLink(Holder holder) {
        return issue("link", holder, settings.linkLifetime());
    }

    Pass openSession(Holder holder) {
        return issue("session", holder, settings.sessionLifetime());
    }

    /** Of two browsers that race for a link, only one deletes its row. */
    Optional<Holder> redeemLink(String secret) {
        return find(
                "DELETE FROM console_pass WHERE secret_hash = ? AND kind = 'link' AND expires_at > ? RETURNING *",
                secret);
    }

    Optional<Holder> session(String secret) {
        return find("SELECT * FROM console_pass WHERE secret_hash = ? AND kind = 'session' AND expires_at > ?", secret);
    }

    void closeSession(String secret) {
        database.run(sql -> sql.update("DELETE FROM console_pass WHERE secret_hash = ?", Secrets.hash(secret)));
    }

    private Optional<Holder> find(String query, String secret) {
        return database.write(sql -> sql.first(query, Passes::holder, Secrets.hash(secret), Instant.now()))
                .filter(holder -> holder.tokenHash() == null
                        || tokens.identifyHash(holder.tokenHash()).isPresent());
    }

    private Pass issue(String kind, Holder holder, Duration lifetime) {
        Instant now = Instant.now();
        Pass pass = new Pass(Secrets.generate(), now.plus(lifetime).truncatedTo(ChronoUnit.SECONDS));
        database.run(sql -> {
            sql.update("DELETE FROM console_pass WHERE expires_at <= ?", now);
            sql.update(
                    "INSERT INTO console_pass VALUES (?, ?, ?, ?, ?, ?)",
                    Secrets.hash(pass.secret()),
                    kind,
                    holder.name(),
                    holder.roles().toArray(String[]::new),
                    holder.tokenHash(),
                    pass.expiresAt());
        });
        return pass;
    }

    private static Holder holder(Row row) {
        return new Holder(row.text("holder"), Set.copyOf(row.texts("roles")), row.textOrNull("token_hash"));
    }
}

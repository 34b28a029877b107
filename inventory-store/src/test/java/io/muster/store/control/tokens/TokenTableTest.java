package io.muster.store.control.tokens;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.runtime.internal.http.Roles;
import io.muster.runtime.internal.http.Secrets;
import io.muster.schemas.internal.ApiToken;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TokenTableTest {
    private static final Instant NOW = Instant.parse("2026-03-01T09:30:00Z");

    private final Database database = TestDatabase.create();

    @Test
    void aNameInForceIsNotGivenOutAgain() {
        assertThat(insert("ci", Roles.VIEWER, null)).isTrue();

        assertThat(deleteEnded("ci", NOW)).isEmpty();
        assertThat(insert("ci", Roles.JOIN, null)).isFalse();
    }

    @Test
    void expiryAndRevocationFreeAName() {
        insert("brief", Roles.VIEWER, NOW.plusSeconds(60));
        insert("revoked", Roles.VIEWER, null);
        assertThat(revoke("revoked", false)).contains(Secrets.hash("revoked"));

        assertThat(deleteEnded("brief", NOW.plusSeconds(59))).isEmpty();
        assertThat(deleteEnded("brief", NOW.plusSeconds(60))).contains(Secrets.hash("brief"));
        assertThat(deleteEnded("revoked", NOW)).contains(Secrets.hash("revoked"));
    }

    @Test
    void eachKindIsListedAndRevokedApart() {
        List.of("c", "a", "d").forEach(name -> insert(name, Roles.OPERATOR, null));
        insert("b", Roles.JOIN, NOW);

        assertThat(names(false, null, 2)).containsExactly("a", "c");
        assertThat(names(false, "c", 2)).containsExactly("d");
        assertThat(names(true, null, 2)).containsExactly("b");
        assertThat(revoke("a", true)).isEmpty();
        assertThat(revoke("b", false)).isEmpty();
    }

    @Test
    void aJoinTokenKeepsItsTermsAndCountsItsUsesUntilItIsRevoked() {
        insert("lab", Roles.JOIN, NOW.plusSeconds(60));
        database.run(sql -> {
            TokenTable.setJoinTerms(sql, "lab", "lab-\\*", Map.of("env", "lab"), 2);
            TokenTable.countUse(sql, "lab");
        });

        assertThat(lock("lab"))
                .contains(new JoinToken(
                        "lab", null, "lab-\\*", Map.of("env", "lab"), 1, 2, NOW, "ann", NOW.plusSeconds(60), null));

        revoke("lab", true);
        assertThat(lock("lab")).isEmpty();
    }

    @Test
    void aJoinTokenMayHaveNoLimit() {
        insert("lab", Roles.JOIN, NOW);
        database.run(sql -> TokenTable.setJoinTerms(sql, "lab", "*", Map.of(), null));

        JoinToken token = database.read(sql -> TokenTable.read(sql, "lab", row -> JoinToken.read(row, null)));

        assertThat(token.maxUses()).isNull();
    }

    /** The token's name is also its secret. */
    private boolean insert(String name, String role, Instant expiresAt) {
        return database.write(
                sql -> TokenTable.insert(sql, Secrets.hash(name), new ApiToken(name, role, expiresAt), "ann", NOW));
    }

    private Optional<JoinToken> lock(String name) {
        return database.write(sql -> TokenTable.lockJoinToken(sql, Secrets.hash(name)));
    }

    private Optional<String> deleteEnded(String name, Instant now) {
        return database.write(sql -> TokenTable.deleteEnded(sql, name, now));
    }

    private Optional<String> revoke(String name, boolean join) {
        return database.write(sql -> TokenTable.revoke(sql, name, join));
    }

    private List<String> names(boolean join, String after, int limit) {
        return database.read(sql -> TokenTable.list(sql, join, after, limit, row -> row.text("name")));
    }
}

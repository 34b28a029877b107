package io.muster.store.support.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.runtime.internal.http.Secrets;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SessionsTest {
    private static final ConsoleUser ANN = new ConsoleUser("ann", Set.of("operator", "viewer"), "hash of her token");

    private record Lifetimes(Duration linkLifetime, Duration sessionLifetime) implements ConsoleSettings {}

    private final Database database = TestDatabase.create();
    private final Set<String> tokens = new HashSet<>(Set.of(ANN.tokenHash()));
    private final Sessions sessions = lasting(Duration.ofHours(1));

    @Test
    void aLinkWorksOnce() {
        String link = sessions.issueLink(ANN).secret();

        assertThat(sessions.redeemLink(link)).contains(ANN);
        assertThat(sessions.redeemLink(link)).isEmpty();
    }

    @Test
    void aLinkIsNoSessionAndASessionNoLink() {
        assertThat(sessions.session(sessions.issueLink(ANN).secret())).isEmpty();
        assertThat(sessions.redeemLink(sessions.openSession(ANN).secret())).isEmpty();
    }

    @Test
    void anotherReplicaHonoursASessionUntilItIsClosed() {
        String secret = sessions.openSession(ANN).secret();
        Sessions other = lasting(Duration.ofHours(1));
        assertThat(other.session(secret)).contains(ANN);

        sessions.closeSession(secret);

        assertThat(other.session(secret)).isEmpty();
    }

    @Test
    void aSessionEndsWithItsTokenIfItHasOne() {
        ConsoleUser bob = new ConsoleUser("bob", Set.of("viewer"), null);
        String anns = sessions.openSession(ANN).secret();
        String bobs = sessions.openSession(bob).secret();

        tokens.clear();

        assertThat(sessions.session(anns)).isEmpty();
        assertThat(sessions.session(bobs)).contains(bob);
    }

    @Test
    void whatHasExpiredIsRefusedAndThenDeleted() {
        Sessions brief = lasting(Duration.ZERO);
        assertThat(sessions.redeemLink(brief.issueLink(ANN).secret())).isEmpty();
        assertThat(sessions.session(brief.openSession(ANN).secret())).isEmpty();

        String secret = sessions.openSession(ANN).secret();

        List<String> stored = database.read(
                sql -> sql.statement("SELECT secret_hash FROM console_pass").list(row -> row.text("secret_hash")));
        assertThat(stored).containsExactly(Secrets.hash(secret));
    }

    private Sessions lasting(Duration lifetime) {
        return new Sessions(database, tokens::contains, new Lifetimes(lifetime, lifetime));
    }
}

package io.muster.store.support.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.muster.runtime.internal.kafka.UnavailableException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class StalledSessionsTest {
    private final Database database = TestDatabase.create();
    private final StalledSessions sessions = new StalledSessions(database);

    @Test
    void aStalledTransactionIsEndedOnceItHasBeenInTheWayForTheLimit() {
        OpenTransaction stalled = new OpenTransaction(database, sql -> sql.lock("a"));
        var waiting = OpenTransaction.blocked(database, () -> database.run(sql -> sql.lock("a")));

        assertThat(sessions.end(Duration.ofMinutes(1))).isEmpty();
        await().until(() -> sessions.end(Duration.ofMillis(50)).size() == 1);

        waiting.join();
        assertThatThrownBy(stalled::commit).hasCauseInstanceOf(UnavailableException.class);
    }

    @Test
    void oneThatIsInNobodysWayGoesOn() {
        OpenTransaction slow = new OpenTransaction(database, sql -> sql.lock("a"));

        assertThat(sessions.end(Duration.ZERO)).isEmpty();

        slow.commit();
    }

    @Test
    void anotherProgramsSessionIsLeftAlone() {
        OpenTransaction operator = new OpenTransaction(database, sql -> {
            sql.statement("SET application_name = 'psql'").update();
            sql.lock("a");
        });
        var waiting = OpenTransaction.blocked(database, () -> database.run(sql -> sql.lock("a")));

        assertThat(sessions.end(Duration.ZERO)).isEmpty();

        operator.commit();
        waiting.join();
    }
}

package io.muster.store.support.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.muster.store.support.database.Database;
import io.muster.store.support.database.OpenTransaction;
import io.muster.store.support.database.TestDatabase;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LeasesTest {
    private static final Duration LONG = Duration.ofMinutes(10);
    private static final List<String> JOB = List.of("job");

    private final Database database = TestDatabase.create();
    private final Leases one = new Leases(database, "one", LONG);
    private final Leases other = new Leases(database, "other", LONG);

    @Test
    void aLeaseHasOneHolderAndTheOtherLeasesStayFree() {
        one.acquire(JOB);
        other.acquire(List.of("job", "second"));

        assertThat(one.holds("job")).isTrue();
        assertThat(one.holds("second")).isFalse();
        assertThat(other.holds("job")).isFalse();
        assertThat(other.holds("second")).isTrue();
    }

    @Test
    void renewingKeepsALeaseBeyondItsFirstTerm() {
        one.acquire(JOB);
        letPass(LONG.minusMinutes(1));
        one.acquire(JOB);
        letPass(LONG.minusMinutes(1));
        other.acquire(JOB);

        assertThat(other.holds("job")).isFalse();
    }

    @Test
    void aPausedHolderLosesItsLeaseAndKnowsItBeforeItAsks() {
        Leases paused = new Leases(database, "paused", Duration.ofMillis(300));
        paused.acquire(JOB);

        await().until(() -> {
            other.acquire(JOB);
            return other.holds("job");
        });
        assertThat(paused.holds("job")).isFalse();

        paused.acquire(JOB);
        assertThat(paused.holds("job")).isFalse();
    }

    @Test
    void releasingFreesOnlyTheHoldersOwnLeases() {
        one.acquire(JOB);
        other.acquire(List.of("second"));
        one.release();
        Leases third = new Leases(database, "third", LONG);
        third.acquire(List.of("job", "second"));

        assertThat(one.holds("job")).isFalse();
        assertThat(third.holds("job")).isTrue();
        assertThat(third.holds("second")).isFalse();
    }

    @Test
    void aNamedReplicaHasItsLeaseBackAfterAKill() {
        new Leases(database, Optional.of("local")).acquire(JOB);
        Leases restarted = new Leases(database, Optional.of("local"));
        restarted.acquire(JOB);

        assertThat(restarted.holds("job")).isTrue();
    }

    @Test
    void ofReplicasThatRaceEachLeaseGoesToOne() {
        List<String> names = IntStream.range(0, 20).mapToObj(i -> "job" + i).toList();
        List<Leases> replicas = Stream.generate(() -> new Leases(database, Optional.empty()))
                .limit(4)
                .toList();

        replicas.stream()
                .map(replica -> OpenTransaction.inBackground(() -> replica.acquire(names)))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(names)
                .allSatisfy(name -> assertThat(replicas)
                        .filteredOn(each -> each.holds(name))
                        .hasSize(1));
    }

    private void letPass(Duration time) {
        database.run(sql -> sql.statement("UPDATE lease SET expires_at = expires_at - :seconds * interval '1 s'")
                .bind("seconds", time.toSeconds())
                .update());
    }
}

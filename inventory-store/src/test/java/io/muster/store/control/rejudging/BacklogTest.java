package io.muster.store.control.rejudging;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.store.control.policy.Policies;
import io.muster.store.control.validators.RejudgeAction;
import io.muster.store.control.validators.Validator;
import io.muster.store.control.validators.Validators;
import io.muster.store.ingest.fleet.LivenessReader;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private static final Policies.Reading POLICY = new Policies.Reading(ActivePolicy.DEFAULTS, null);
    private static final Validator SWIMA = Validators.applyingSoftwareRules().get(0);
    private static final Duration DAY = Duration.ofDays(1);
    private static final LivenessReader LIVENESS = new LivenessReader(new StoreSettings(DAY, DAY, DAY, DAY, DAY));
    private static final Instant NOW = TestWriter.at(1000);

    private final Database database = TestDatabase.create();
    private final TestWriter writer = new TestWriter(database);

    @Test
    void noMoreThanAWindowOfRequestsIsOpenAndAnswersMakeRoom() {
        assessed("a", "b", "c");
        add("c", NOW.minusSeconds(3));
        add("a", NOW.minusSeconds(2));
        add("b", NOW.minusSeconds(1));

        assertThat(take(2, NOW)).containsExactly("c", "a");
        assertThat(take(2, NOW)).isEmpty();

        writer.store(TestWriter.verdict("c", 1000));
        database.run(Backlog::dropAnswered);

        assertThat(take(2, NOW)).containsExactly("b");
        assertThat(database.read(Backlog::endpoints)).isEqualTo(2);
    }

    @Test
    void anUnansweredRequestIsRepeatedAtDoublingIntervals() {
        assessed("a");
        add("a", NOW);

        assertThat(IntStream.rangeClosed(0, 70)
                        .filter(second -> !take(1, NOW.plusSeconds(second)).isEmpty()))
                .containsExactly(0, 10, 30, 70);
    }

    @Test
    void theAnswerToAnEarlierRequestDoesNotSettleANewCause() {
        assessed("a");
        add("a", NOW);
        take(1, NOW);
        add("a", NOW);

        writer.store(TestWriter.verdict("a", 1000));
        database.run(Backlog::dropAnswered);

        assertThat(take(1, NOW)).containsExactly("a");
    }

    @Test
    void anEndpointWaitsAMinuteForItsInventoryAndIsThenDropped() {
        writer.store(TestWriter.verdict("a", 1000));
        add("a", NOW);

        assertThat(take(1, NOW.plusSeconds(59))).isEmpty();
        assertThat(database.read(Backlog::isEmpty)).isFalse();
        assertThat(take(1, NOW.plusSeconds(60))).isEmpty();
        assertThat(database.read(Backlog::isEmpty)).isTrue();
    }

    @Test
    void aRequestIsLaterThanTheVerdictThatItReplacesAndNamesItsFailedRules() {
        assessed("a");
        writer.store(TestWriter.verdict("a", 2000, "no-ftp"));
        add("a", NOW);

        var sends = database.write(sql -> Backlog.takeDue(sql, SWIMA, POLICY, LIVENESS, 1, NOW));

        assertThat(sends.get(0).topic()).isEqualTo(ServiceTopics.SWIMA_REQUESTS);
        SwimaRequest request = (SwimaRequest) sends.get(0).request();
        assertThat(request.getReceivedAt()).isAfter(TestWriter.at(2000));
        assertThat(request.getPrevious().orElseThrow().getFailedRules()).containsExactly("no-ftp");
    }

    private void assessed(String... endpoints) {
        for (String endpoint : endpoints) {
            writer.store(TestWriter.snapshot(endpoint, 1, "bash"));
            writer.store(TestWriter.verdict(endpoint, 1));
        }
    }

    private void add(String endpoint, Instant due) {
        database.run(sql -> Backlog.add(sql, SWIMA.name(), List.of(endpoint), due));
    }

    private List<String> take(int window, Instant now) {
        return database.write(sql -> Backlog.takeDue(sql, SWIMA, POLICY, LIVENESS, window, now)).stream()
                .map(RejudgeAction.Send::endpoint)
                .toList();
    }
}

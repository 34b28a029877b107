package io.muster.subscription.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CommitPolicyTest {
    private final CommitPolicy policy = new CommitPolicy();

    @Test
    void fiveChangesASecondAreEachCommittedAtOnce() {
        assertThat(quiet(0, 5000, 200)).isEqualTo(25);
    }

    @Test
    void underLoadOnlyTheFirstFiveAre() {
        assertThat(quiet(0, 5000, 5)).isEqualTo(5);
    }

    @Test
    void aQuietSecondEndsTheLoad() {
        quiet(0, 1000, 5);

        assertThat(policy.isQuiet(1500, 1500)).isFalse();
        assertThat(policy.isQuiet(2000, 2000)).isTrue();
    }

    @Test
    void aChangeThatWaitedShowsABacklogHoweverFewGetThrough() {
        assertThat(policy.isQuiet(1000, 1201)).isFalse();
        assertThat(policy.isQuiet(5000, 5200)).isTrue();
    }

    private long quiet(int from, int to, int every) {
        return IntStream.iterate(from, millis -> millis < to, millis -> millis + every)
                .filter(millis -> policy.isQuiet(millis, millis))
                .count();
    }
}

package io.muster.subscription.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PaceTest {
    private final Pace pace = new Pace();

    @Test
    void tenChangesASecondAreEachCommittedAtOnce() {
        assertThat(quiet(0, 5000, 100)).isEqualTo(50);
    }

    @Test
    void underLoadOnlyTheFirstTenAre() {
        assertThat(quiet(0, 5000, 5)).isEqualTo(10);
    }

    @Test
    void aQuietSecondEndsTheLoad() {
        quiet(0, 1000, 5);

        assertThat(pace.isQuietAt(1500)).isFalse();
        assertThat(pace.isQuietAt(2000)).isTrue();
    }

    private long quiet(int from, int to, int every) {
        return IntStream.iterate(from, millis -> millis < to, millis -> millis + every)
                .filter(pace::isQuietAt)
                .count();
    }
}

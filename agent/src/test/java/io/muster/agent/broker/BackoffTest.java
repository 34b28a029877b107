package io.muster.agent.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackoffTest {
    private final Backoff backoff = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(60), new Random(1));

    @Test
    void waitsDoubleUpToTheCeilingAndStartOverAfterAReset() {
        for (long full : new long[] {1_000, 2_000, 4_000, 8_000, 16_000, 32_000, 60_000, 60_000}) {
            assertThat(backoff.next().toMillis()).isBetween(full / 2, full);
        }
        backoff.reset();

        assertThat(backoff.next().toMillis()).isBetween(500L, 1_000L);
    }

    @Test
    void waitsAtTheCeilingAreSpreadOverItsUpperHalf() {
        assertThat(Stream.generate(backoff::next)
                        .skip(6)
                        .limit(500)
                        .map(Duration::toSeconds)
                        .distinct())
                .hasSizeGreaterThanOrEqualTo(30)
                .allMatch(seconds -> seconds >= 30 && seconds <= 60);
    }
}

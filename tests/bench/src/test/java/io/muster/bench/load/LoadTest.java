package io.muster.bench.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class LoadTest {
    @Test
    void aStallCountsAgainstEveryRequestThatWasDueDuringIt() throws InterruptedException {
        Timing timing = Load.paced(1000, Duration.ofMillis(100), number -> {
            long until = System.nanoTime() + Duration.ofMillis(300).toNanos();
            while (number == 0 && System.nanoTime() < until) {
                LockSupport.parkNanos(until - System.nanoTime());
            }
            return CompletableFuture.completedFuture(null);
        });

        assertThat(timing.count()).isEqualTo(100);
        assertThat(timing.millis(1)).isGreaterThan(195);
    }

    @Test
    void oneWrongAnswerSpoilsTheRun() throws InterruptedException {
        Timing timing = Load.closed(
                4,
                Duration.ofMinutes(1),
                50,
                number -> number == 7
                        ? CompletableFuture.failedFuture(new IllegalStateException("admitted"))
                        : CompletableFuture.completedFuture(null));

        assertThat(timing.count()).isEqualTo(49);
        assertThatThrownBy(timing::checked).hasMessageContainingAll("1 of 50", "admitted");
    }
}

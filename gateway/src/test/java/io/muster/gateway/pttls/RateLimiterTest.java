package io.muster.gateway.pttls;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class RateLimiterTest {
    /** Close to where nanoTime wraps round. */
    private final AtomicLong now = new AtomicLong(Long.MAX_VALUE - 15);

    private final RateLimiter<String> limiter = new RateLimiter<>(2, Duration.ofNanos(10), now::get);

    @Test
    void aBurstIsFreeAndEachMoreWaitsItsTurn() {
        assertThat(limiter.take("a")).isZero();
        assertThat(limiter.take("a")).isZero();
        assertThat(limiter.take("a")).hasNanos(10);
        assertThat(limiter.take("a")).hasNanos(20);
        assertThat(limiter.take("b")).isZero();
    }

    @Test
    void aTokenComesBackAfterOneInterval() {
        limiter.take("a");
        limiter.take("a");
        now.addAndGet(9);
        assertThat(limiter.isEmpty("a")).isTrue();
        now.addAndGet(1);
        assertThat(limiter.isEmpty("a")).isFalse();
    }

    @Test
    void onlyFullBucketsAreForgotten() {
        limiter.take("a");
        limiter.take("b");
        limiter.take("b");
        now.addAndGet(10);
        limiter.sweep();
        assertThat(limiter.size()).isOne();
    }
}

package io.muster.gateway.pttls;

import io.vertx.core.Vertx;
import java.time.Duration;

/** A timeout that progress can extend, up to its full duration. It costs a timer only while it runs. */
final class Timeout {
    private static final long STOPPED = -1;

    private final Vertx vertx;
    private final long fullNanos;
    private final Runnable expired;
    private long timer = STOPPED;
    private long deadline;

    /** Use it on one event loop, where {@code expired} runs too. */
    Timeout(Vertx vertx, Duration full, Runnable expired) {
        this.vertx = vertx;
        this.fullNanos = full.toNanos();
        this.expired = expired;
    }

    /** Starts with the full time, unless it is running. */
    void start() {
        if (timer == STOPPED) {
            deadline = System.nanoTime() + fullNanos;
            check();
        }
    }

    void extend(long nanos) {
        deadline += Math.min(nanos, System.nanoTime() + fullNanos - deadline);
    }

    void stop() {
        if (timer != STOPPED) {
            vertx.cancelTimer(timer);
            timer = STOPPED;
        }
    }

    private void check() {
        long left = deadline - System.nanoTime();
        if (left > 0) {
            timer = vertx.setTimer(left / 1_000_000 + 1, id -> check());
        } else {
            timer = STOPPED;
            expired.run();
        }
    }
}

package io.muster.gateway.pttls;

import io.vertx.core.Vertx;
import java.time.Duration;

/** A countdown that progress winds back, up to its full time. It costs a timer only while it runs. */
final class Patience {
    private static final long STOPPED = -1;

    private final Vertx vertx;
    private final long fullNanos;
    private final Runnable exhausted;
    private long timer = STOPPED;
    private long deadline;

    /** Use it on one event loop, where {@code exhausted} runs too. */
    Patience(Vertx vertx, Duration full, Runnable exhausted) {
        this.vertx = vertx;
        this.fullNanos = full.toNanos();
        this.exhausted = exhausted;
    }

    /** Starts with the full time, unless it is running. */
    void run() {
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
            exhausted.run();
        }
    }
}

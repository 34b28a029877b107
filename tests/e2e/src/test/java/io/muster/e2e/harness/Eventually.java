package io.muster.e2e.harness;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Waits for what arrives by way of Kafka. */
public final class Eventually {
    private Eventually() {}

    /** Repeats the assertions until they hold. A list that is still empty counts as one that does not. */
    public static void eventually(ThrowingRunnable assertions) {
        Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .atMost(Duration.ofSeconds(45))
                .ignoreExceptionsInstanceOf(IndexOutOfBoundsException.class)
                .untilAsserted(assertions);
    }
}

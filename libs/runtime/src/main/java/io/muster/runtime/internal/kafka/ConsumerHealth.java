package io.muster.runtime.internal.kafka;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Predicate;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** Live while no consumer's thread has died; ready while each has joined its group and is making progress. */
@Singleton
final class ConsumerHealth {
    private final Consumers consumers;

    ConsumerHealth(Consumers consumers) {
        this.consumers = consumers;
    }

    @Produces
    @Liveness
    HealthCheck live() {
        return () -> check("consumers alive", PollLoop::isAlive);
    }

    @Produces
    @Readiness
    HealthCheck ready() {
        return () -> check("consumers ready", PollLoop::isReady);
    }

    private HealthCheckResponse check(String name, Predicate<PollLoop> healthy) {
        List<String> down = consumers.loops().stream()
                .filter(healthy.negate())
                .map(PollLoop::name)
                .toList();
        return down.isEmpty()
                ? HealthCheckResponse.up(name)
                : HealthCheckResponse.named(name)
                        .down()
                        .withData("down", String.join(", ", down))
                        .build();
    }
}

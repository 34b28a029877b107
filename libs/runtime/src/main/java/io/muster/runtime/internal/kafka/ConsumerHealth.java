package io.muster.runtime.internal.kafka;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/**
 * Ready while each consumer has joined its group and is making progress. Live while no plain consumer's thread has
 * died; SmallRye has its own check for a channel that has died.
 */
@Singleton
final class ConsumerHealth {
    private final Channels channels;
    private final PlainConsumers plain;

    ConsumerHealth(Channels channels, PlainConsumers plain) {
        this.channels = channels;
        this.plain = plain;
    }

    @Produces
    @Liveness
    HealthCheck live() {
        return () -> check("consumers alive", plain.namesOf(loop -> !loop.isAlive()));
    }

    @Produces
    @Readiness
    HealthCheck ready() {
        return () -> check(
                "consumers ready",
                Stream.concat(channels.notReady().stream(), plain.namesOf(loop -> !loop.isReady()).stream())
                        .toList());
    }

    private static HealthCheckResponse check(String name, List<String> down) {
        return down.isEmpty()
                ? HealthCheckResponse.up(name)
                : HealthCheckResponse.named(name)
                        .down()
                        .withData("down", String.join(", ", down))
                        .build();
    }
}

package io.muster.gateway.relay;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** How long and for how many requests a gateway waits. */
@ConfigMapping(prefix = "muster.relay")
public interface RelaySettings {
    /** How long a validator may take. */
    @WithDefault("5s")
    Duration deadline();

    /** What each whole MiB of a request adds to its deadline. */
    @WithDefault("1s")
    Duration deadlinePerMib();

    /** The requests that may await a reply or the broker at once. More are refused. */
    @WithDefault("10000")
    int maxPending();
}

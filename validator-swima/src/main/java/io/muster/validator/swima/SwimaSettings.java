package io.muster.validator.swima;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

@ConfigMapping(prefix = "muster.swima")
public interface SwimaSettings {
    /** The inventory store. Without it, an endpoint that is not in the cache gives its whole inventory. */
    Optional<URI> storeUrl();

    /** After this long the store counts as down, and is not waited for until it answers again. */
    @WithDefault("2s")
    Duration storeTimeout();

    /** The memory for cached inventories. A quarter of the heap when absent. */
    Optional<Long> cacheBytes();
}

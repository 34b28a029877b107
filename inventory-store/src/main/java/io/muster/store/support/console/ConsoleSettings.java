package io.muster.store.support.console;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

@ConfigMapping(prefix = "muster.console")
public interface ConsoleSettings {
    /** How long a sign-in link waits to be used. */
    @WithDefault("PT1H")
    Duration linkLifetime();

    /** How long a browser stays signed in. */
    @WithDefault("PT12H")
    Duration sessionLifetime();
}

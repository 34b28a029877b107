package io.muster.store.control.advisories;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

@ConfigMapping(prefix = "muster.advisories")
public interface AdvisorySettings {
    /** Where to fetch advisories from: anything that an import takes, over HTTP, HTTPS or from a file. */
    Optional<List<URI>> urls();

    /** The time between two fetches of a URL. */
    @WithDefault("6h")
    Duration refresh();

    /** Globs of the releases to keep, such as "Debian 12". */
    @WithDefault("*")
    List<String> releases();

    /** A release for which nothing was published for longer cannot be checked. The SWIMA validator reads it too. */
    @WithDefault(AdvisoryIndex.DEFAULT_MAX_AGE)
    Duration maxAge();
}

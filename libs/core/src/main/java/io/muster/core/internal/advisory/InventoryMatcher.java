package io.muster.core.internal.advisory;

import io.muster.core.internal.advisory.Exposure.Coverage;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Matches inventories against advisories. Endpoints share most of their software, so it remembers what it found for
 * each piece: use one for a single pass over a fleet, on one thread.
 */
public final class InventoryMatcher {
    private final AdvisoryIndex index;
    private final Map<List<String>, ReleaseMatcher> byReleases = new HashMap<>();

    public InventoryMatcher(AdvisoryIndex index) {
        this.index = index;
    }

    /** The advisories that apply to software on a system. */
    public Exposure match(Platform platform, Collection<Software> software) {
        if (platform.product().isEmpty()) {
            return uncovered("The endpoint has not said which operating system it runs.");
        }
        Distribution distribution = Distribution.of(platform).orElse(null);
        String system = (platform.product() + " " + platform.version()).strip();
        if (distribution == null) {
            return uncovered("Muster matches no advisories for " + system + ".");
        }
        return index.reading(() -> {
            List<String> releases = distribution.releases(platform).stream()
                    .filter(index::covers)
                    .toList();
            return releases.isEmpty()
                    ? uncovered("No advisories for " + system + " have been imported.")
                    : byReleases
                            .computeIfAbsent(releases, key -> new ReleaseMatcher(index, distribution, releases))
                            .match(software);
        });
    }

    private static Exposure uncovered(String why) {
        return new Exposure(List.of(), Coverage.NONE, why);
    }
}

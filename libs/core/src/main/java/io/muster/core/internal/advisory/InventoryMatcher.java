package io.muster.core.internal.advisory;

import io.muster.core.internal.advisory.Exposure.Doubt;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.RunningKernel;
import io.muster.schemas.Software;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Matches inventories against advisories, as of one time. Endpoints share most of their software, so it remembers what
 * it found for each piece: use one for a single pass over a fleet, on one thread.
 */
public final class InventoryMatcher {
    static final String EXCEPT = "Scope the rule to other systems, or except this one.";

    private final AdvisoryIndex index;
    private final Instant now;
    private final Map<Release, ReleaseMatcher> byRelease = new HashMap<>();

    public InventoryMatcher(AdvisoryIndex index, Instant now) {
        this.index = index;
        this.now = now;
    }

    /** The vulnerabilities of software on a system. */
    public Exposure match(Platform platform, @Nullable RunningKernel kernel, Collection<Software> software) {
        if (platform.product().isEmpty()) {
            return uncovered(
                    "The endpoint has not said which operating system it runs.",
                    "Have its collector report the operating system.");
        }
        String system = CoverageReport.quoted((platform.product() + " " + platform.version()).strip());
        Distribution distribution = Distribution.resembledBy(platform).orElse(null);
        if (distribution == null) {
            return uncovered("Muster matches no advisories for " + system + ".", EXCEPT);
        }
        Release release = distribution.release(platform.version()).orElse(null);
        if (release == null || !distribution.isCalled(platform.product())) {
            return Exposure.uncovered(lookalike(system, distribution), List.of());
        }
        return index.reading(() -> byRelease
                .computeIfAbsent(release, key -> new ReleaseMatcher(index, release, now))
                .match(kernel, software));
    }

    /** Whether a record may be matched under one of these names of packages. It errs towards yes. */
    public static boolean mayBeNamed(Software item, Set<String> names) {
        String name = item.getName().orElse("");
        String source = item.getSourceName().orElse(name);
        return names.contains(name) || names.contains(source) || source.endsWith("-signed");
    }

    /** Whether a package's name is that of a kernel, which an endpoint can run without any record of it. */
    public static boolean mayBeKernel(String name) {
        return KernelPackage.mayBe(name);
    }

    static Doubt lookalike(String system, Distribution distribution) {
        return new Doubt(
                system + " only resembles a release of " + distribution.ecosystem()
                        + ", whose advisories do not speak of it.",
                EXCEPT);
    }

    private static Exposure uncovered(String cause, String remedy) {
        return Exposure.uncovered(new Doubt(cause, remedy), List.of());
    }
}

package io.muster.core.internal.advisory;

import io.muster.core.internal.advisory.Exposure.Doubt;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Tells whether the advisories of a release can still be trusted to name its vulnerabilities. */
final class ReleaseStatus {
    private ReleaseStatus() {}

    /** Empty if they can. */
    static Optional<Doubt> doubt(AdvisoryIndex index, Release release, Instant now) {
        String name = release.name();
        String upgrade = "Upgrade the system to a release that is supported";
        Lifecycle lifecycle = Lifecycle.of(release).orElse(null);
        if (lifecycle == null ? Lifecycle.isOlderThanAll(release) : Lifecycle.isOver(lifecycle.lastPaidDay(), now)) {
            String when = lifecycle == null ? " has ended" : " ended on " + lifecycle.lastPaidDay();
            return Optional.of(
                    new Doubt("Support for " + name + when + ", so its feed no longer follows it.", upgrade + "."));
        }
        // A minor release's own fixes are only those of extended support.
        List<ReleaseAdvisories> main =
                index.of(List.of(name, release.distribution().ecosystem()));
        if (main.isEmpty()) {
            return Optional.of(new Doubt(
                    "No advisories for " + name + " have been imported.",
                    "Import the OSV export of " + release.distribution().ecosystem() + "."));
        }
        if (lifecycle != null
                && Lifecycle.isOver(lifecycle.lastDay(), now)
                && main.stream().noneMatch(ReleaseAdvisories::hasPaidEntries)) {
            return Optional.of(new Doubt(
                    "Standard support for " + name + " ended on " + lifecycle.lastDay()
                            + ", and no advisories of its extended support have been imported.",
                    upgrade + ", or import the current export."));
        }
        Optional<Instant> last = index.of(release.names()).stream()
                .flatMap(advisories -> advisories.lastPublished(now).stream())
                .max(Comparator.naturalOrder());
        if (last.isPresent() && !index.isTooOld(last.get(), now)) {
            return Optional.empty();
        }
        return Optional.of(new Doubt(
                "The advisories for " + name + " are out of date: "
                        + last.map(time -> "the newest was published on " + LocalDate.ofInstant(time, ZoneOffset.UTC))
                                .orElse("all are dated in the future")
                        + ".",
                "Import the current export, or set muster.advisories.urls. If it has nothing newer, the release may"
                        + " have ended."));
    }
}

package io.muster.core.internal.advisory;

import io.muster.core.internal.advisory.Installed.Precision;
import io.muster.core.internal.version.VersionOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Matches one build against the advisories of one release. */
final class BuildMatcher {
    private final AdvisoryIndex index;
    private final Release release;
    private final Build build;
    private final Installed installed;

    BuildMatcher(AdvisoryIndex index, Release release, Build build) {
        this.index = index;
        this.release = release;
        this.build = build;
        this.installed = build.installed();
    }

    Match match() {
        List<Entry> entries = index.entries(release.names(), build.name());
        if (!build.vendor().isEmpty()) {
            return Match.of(new Gap(
                    entries.isEmpty() ? Gap.Kind.FOREIGN : Gap.Kind.DOUBT, "it was built by " + build.vendor()));
        }
        if (entries.isEmpty()) {
            return Match.of(Gap.NOT_NAMED);
        }
        VersionLine line = line(entries);
        if (hasUnusedEpoch(line.entries())) {
            return Match.of(Gap.doubt("no advisory for it uses its epoch"));
        }
        if (build.kernel() && isNewerSeries(line.entries())) {
            return Match.of(Gap.doubt("it is of a newer series than the kernel of " + release.name()));
        }
        return new Match(
                line.doubt() == null ? null : Gap.doubt(line.doubt()), vulnerabilities(withoutErrata(line.entries())));
    }

    /** An erratum counts only as the one fix of a CVE. Mostly it repeats what a security update has fixed before. */
    private static List<Entry> withoutErrata(List<Entry> entries) {
        Set<String> announced = entries.stream()
                .filter(entry -> !entry.isErratum())
                .flatMap(entry -> entry.subjects().stream())
                .collect(Collectors.toSet());
        return entries.stream()
                .filter(entry -> !entry.isErratum() || !announced.containsAll(entry.subjects()))
                .toList();
    }

    private VersionLine line(List<Entry> entries) {
        if (release.distribution().order() == VersionOrder.DPKG) {
            return DebLines.of(release, build, entries);
        }
        return release.distribution().isEnterpriseLinux()
                ? EnterpriseLinuxLines.of(release, build, entries)
                : VersionLine.of(entries);
    }

    /**
     * Whether the build passes a fix only by an epoch that no fix has. Distributions do raise epochs, so one that would
     * pass without it is not doubted, nor is one that passes only fixes from before its release came out.
     */
    private boolean hasUnusedEpoch(List<Entry> entries) {
        if (installed.precision() == Precision.WITHOUT_EPOCH || Installed.epochOf(build.version()) == 0) {
            return false;
        }
        long epoch = Installed.epochOf(build.version());
        long cut = installed.precision() == Precision.CUT_EPOCH ? epoch % 10 : epoch;
        if (entries.stream()
                .anyMatch(entry ->
                        entry.hasFix(fix -> Installed.epochOf(fix) >= epoch || Installed.epochOf(fix) == cut))) {
            return false;
        }
        Installed bare = installed.with(Precision.WITHOUT_EPOCH);
        return entries.stream().anyMatch(entry -> isSinceRelease(entry) && entry.hasFix(fix -> !bare.isAtLeast(fix)));
    }

    /** The feeds of Debian and Ubuntu repeat, for each release, fixes that were made long before it. */
    private boolean isSinceRelease(Entry entry) {
        return installed.order() != VersionOrder.DPKG
                || Lifecycle.of(release)
                        .map(known -> Lifecycle.isOver(
                                known.released(), entry.advisory().getPublished()))
                        .orElse(true);
    }

    /** Each series of the kernel gets its fixes under numbers of its own. */
    private boolean isNewerSeries(List<Entry> entries) {
        Stream<String> listed =
                Lifecycle.of(release).map(Lifecycle::kernel).filter(series -> !series.isEmpty()).stream();
        Stream<String> fixed = entries.stream()
                .flatMap(entry -> Stream.ofNullable(entry.fix()))
                .map(Kernels::series);
        return Stream.concat(listed, fixed)
                .max(VersionOrder.RPM)
                .filter(newest -> VersionOrder.RPM.compare(Kernels.series(build.version()), newest) > 0)
                .isPresent();
    }

    private List<Vulnerability> vulnerabilities(List<Entry> entries) {
        List<Hit> hits = new ArrayList<>();
        Set<String> notAffected = new HashSet<>();
        Set<String> ownBuildFixed = new HashSet<>();
        for (Entry entry : entries) {
            Optional<Installed.Comparison> why = installed.against(entry.affected());
            if (why.isPresent()) {
                hits.add(new Hit(entry, why.get()));
            } else if (Cves.isRecord(entry.advisory())) {
                notAffected.addAll(entry.subjects());
            } else if (entry.hasFix(this::isSameSource)) {
                ownBuildFixed.add(entry.advisory().getId());
            }
        }
        // An advisory may list the builds of one source for several streams or architectures.
        hits.removeIf(hit -> ownBuildFixed.contains(hit.entry().advisory().getId())
                && hit.entry().hasFix(this::isSameSource));
        List<Entry> paid = installedPaidFixes(entries);
        Set<String> fixed = new HashSet<>();
        paid.forEach(entry -> fixed.addAll(entry.subjects()));
        return new HitMerger(index.ratings(), build, !paid.isEmpty()).merge(hits, fixed, notAffected);
    }

    /** Whether a version differs from the build's only in the number of its module build. */
    private boolean isSameSource(String version) {
        String own = VersionOrder.withoutEpoch(build.version());
        int end = own.indexOf(".module");
        return end > 0 && VersionOrder.withoutEpoch(version).startsWith(own.substring(0, end) + ".module");
    }

    /** Extended support mends a CVE in a lower version than the release's main line does, or where that has no fix. */
    private List<Entry> installedPaidFixes(List<Entry> entries) {
        if (release.distribution() != Distribution.RED_HAT) {
            return entries.stream()
                    .filter(entry -> entry.affected().getSubscription().isPresent() && isInstalled(entry))
                    .toList();
        }
        // The build says which minor release it is for. A newer one's builds are higher, and have other fixes.
        String minor = DistTag.minorOf(build.version());
        List<String> minors = Stream.of(minor, Objects.requireNonNullElse(release.minor(), ""))
                .filter(each -> !each.isEmpty())
                .distinct()
                .map(release::nameOf)
                .toList();
        return line(index.entries(minors, build.name())).entries().stream()
                .filter(entry -> entry.hasFix(fix -> DistTag.minorOf(fix).equals(minor)) && isInstalled(entry))
                .toList();
    }

    private boolean isInstalled(Entry entry) {
        return entry.hasFix(installed::isAtLeast);
    }
}

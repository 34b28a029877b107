package io.muster.core.internal.advisory;

import io.muster.core.internal.advisory.Exposure.Doubt;
import io.muster.core.internal.advisory.PackageMatcher.Facts;
import io.muster.core.internal.advisory.PackageMatcher.Origin;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.RunningKernel;
import io.muster.schemas.Software;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Matches the inventories of one release's endpoints against its advisories. */
final class ReleaseMatcher {
    private static final Gap NO_PACKAGE = new Gap(Gap.Kind.FOREIGN, "it is not one of the system's packages");

    private final Release release;
    private final Kernels kernels;
    private final PackageMatcher packages;
    private final Optional<Doubt> status;

    ReleaseMatcher(AdvisoryIndex index, Release release, Instant now) {
        this.release = release;
        kernels = new Kernels(index, release);
        packages = new PackageMatcher(index, release, now, kernels);
        status = ReleaseStatus.doubt(index, release, now);
    }

    Exposure match(@Nullable RunningKernel running, Collection<Software> software) {
        Set<Origin> origins = EnumSet.noneOf(Origin.class);
        software.forEach(item -> origins.add(packages.facts(item).origin()));
        // Where records say that they came from the package manager, the others are vendors' tags and no packages.
        boolean marked = origins.contains(Origin.PACKAGE);
        if (!marked && origins.contains(Origin.DERIVATIVE)) {
            return Exposure.uncovered(
                    InventoryMatcher.lookalike("By its ID, the system", release.distribution()), List.of());
        }
        CoverageReport coverage = new CoverageReport(release);
        SourceGroups found = new SourceGroups();
        List<Software> installedKernels = new ArrayList<>();
        boolean hasPackages = marked;
        for (Software item : software) {
            Facts facts = packages.facts(item);
            if (isForeign(item, facts.origin(), marked)) {
                coverage.add(item, NO_PACKAGE);
            } else if (facts.kernel() != null && facts.build() != null) {
                installedKernels.add(item);
                hasPackages = true;
            } else {
                coverage.add(item, facts.match().gap());
                found.add(item, facts.match(), null);
                hasPackages |= !Gap.NOT_NAMED.equals(facts.match().gap());
            }
        }
        matchKernels(running, installedKernels, coverage, found);
        Optional<Doubt> doubt = hasPackages ? status : status.or(() -> Optional.of(noPackages()));
        return doubt.map(cause -> Exposure.uncovered(cause, found.vulnerabilities()))
                .orElseGet(() -> coverage.exposure(found.vulnerabilities()));
    }

    private boolean isForeign(Software item, Origin origin, boolean marked) {
        return origin == Origin.OTHER
                || (marked
                        && origin == Origin.UNMARKED
                        && item.getName().isPresent()
                        && !Platform.packageType(item)
                                .equals(release.distribution().packageType()));
    }

    private Doubt noPackages() {
        return new Doubt(
                "The inventory holds no package of " + release.name() + ".",
                "Check that the endpoint's collector can read its package database.");
    }

    /** The running kernel is what is exposed. Where it is not known, any that is installed may be running. */
    private void matchKernels(
            @Nullable RunningKernel running, List<Software> installed, CoverageReport coverage, SourceGroups found) {
        List<Software> images = installed.stream()
                .filter(item -> kind(item).role() == KernelPackage.Role.IMAGE)
                .toList();
        String uname = running == null ? null : running.getRelease().orElse(null);
        List<Build> bootable = (images.isEmpty() ? installed : images)
                .stream().map(this::build).toList();
        boolean isInstalled = false;
        for (Software item : installed) {
            KernelPackage kind = kind(item);
            Match match = new Match(null, List.of());
            if (running == null || uname == null) {
                if (kind.role() == KernelPackage.Role.IMAGE || images.isEmpty()) {
                    match = packages.facts(item).match();
                    found.add(item, match, null);
                }
            } else if (kind.release().equals(Kernels.releaseOf(uname))) {
                isInstalled = true;
                Build build = kernels.running(running, build(item));
                match = build.equals(build(item)) ? packages.facts(item).match() : packages.match(build);
                found.add(item, match, newest(bootable, build));
            }
            coverage.add(item, match.gap());
        }
        if (running != null && uname != null && !isInstalled) {
            matchRemovedKernel(running, uname, bootable, coverage, found);
        }
    }

    /** With no kernel installed the system is a container or was booted from outside, and the kernel may be anyone's. */
    private void matchRemovedKernel(
            RunningKernel running, String uname, List<Build> installed, CoverageReport coverage, SourceGroups found) {
        List<Build> builds = kernels.running(running).stream()
                .filter(build -> !installed.isEmpty() || kernels.isOfRelease(build))
                .toList();
        Gap gap = installed.isEmpty()
                ? new Gap(Gap.Kind.NOT_NAMED, "the system has no kernel of its own")
                : Gap.doubt("it is none of the installed kernels, so the system may need a restart");
        boolean checked = false;
        for (Build build : builds) {
            Match match = packages.match(build);
            found.add(null, match, newest(installed, build));
            checked |= match.gap() == null;
            // Alpine's feed, for one, names no kernel at all.
            boolean replaced = installed.stream().anyMatch(other -> other.name().equals(build.name()));
            gap = replaced && Gap.NOT_NAMED.equals(match.gap()) && builds.size() == 1 ? Gap.NOT_NAMED : gap;
        }
        if (!checked) {
            coverage.addRunningKernel(uname, gap);
        }
    }

    /** The newest installed kernel that can take the running one's place. */
    private static @Nullable Installed newest(List<Build> installed, Build running) {
        return installed.stream()
                .filter(build -> build.name().equals(running.name()))
                .map(Build::installed)
                .max(Comparator.comparing(
                        Installed::version, running.installed().order()))
                .orElse(null);
    }

    private KernelPackage kind(Software item) {
        return Objects.requireNonNull(packages.facts(item).kernel());
    }

    private Build build(Software item) {
        return Objects.requireNonNull(packages.facts(item).build());
    }
}

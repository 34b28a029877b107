package io.muster.core.internal.advisory;

import io.muster.core.internal.advisory.AdvisoryIndex.Hit;
import io.muster.core.internal.advisory.Exposure.Coverage;
import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Software;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Matches one endpoint's packages against the advisories of its release. */
final class InventoryMatcher {
    /** A package as advisories name it. */
    private record Key(String name, Installed installed) {}

    private final AdvisoryIndex index;
    private final Distribution distribution;
    private final List<String> releases;
    private final Map<Key, List<Software>> packages = new HashMap<>();
    private int checked;
    private int withoutSource;
    private int unnamed;

    private InventoryMatcher(AdvisoryIndex index, Distribution distribution, List<String> releases) {
        this.index = index;
        this.distribution = distribution;
        this.releases = releases;
    }

    static Exposure match(AdvisoryIndex index, Platform platform, Collection<Software> software) {
        if (platform.product().isEmpty()) {
            return uncovered("The endpoint has not said which operating system it runs.");
        }
        Distribution distribution = Distribution.of(platform).orElse(null);
        String system = (platform.product() + " " + platform.version()).strip();
        if (distribution == null) {
            return uncovered("Muster matches no advisories for " + system + ".");
        }
        List<String> releases =
                distribution.releases(platform).stream().filter(index::covers).toList();
        if (releases.isEmpty()) {
            return uncovered("No advisories for " + system + " have been imported.");
        }
        return new InventoryMatcher(index, distribution, releases).match(software);
    }

    private static Exposure uncovered(String why) {
        return new Exposure(List.of(), Coverage.NONE, why);
    }

    private Exposure match(Collection<Software> software) {
        // Where records say that they came from the package manager, the others are vendors' tags and no packages.
        boolean marked = software.stream().anyMatch(item -> item.getPurl().isPresent() && isPackage(item));
        for (Software item : software) {
            if (!marked || isPackage(item) || item.getName().isEmpty()) {
                add(item);
            }
        }
        List<Vulnerability> found = new ArrayList<>();
        packages.forEach((key, built) -> found.addAll(vulnerabilities(key, built)));
        found.sort(Vulnerability.WORST_FIRST);
        boolean full = withoutSource + unnamed == 0;
        return new Exposure(List.copyOf(found), full ? Coverage.FULL : Coverage.PARTIAL, explanation());
    }

    private boolean isPackage(Software item) {
        return Platform.packageType(item).equals(distribution.packageType());
    }

    private void add(Software item) {
        if (item.getName().isEmpty() || item.getVersion().isEmpty()) {
            unnamed++;
            return;
        }
        checked++;
        if (distribution.keysOnSource() && item.getSourceName().isEmpty()) {
            withoutSource++;
        }
        String name = item.getName().get();
        String keyName = distribution.keysOnSource() ? item.getSourceName().orElse(name) : name;
        if (releases.stream().anyMatch(release -> index.lists(release, keyName))) {
            packages.computeIfAbsent(new Key(keyName, installed(item)), key -> new ArrayList<>())
                    .add(item);
        }
    }

    private Installed installed(Software item) {
        String own = item.getVersion().orElseThrow();
        String version = distribution.keysOnSource() ? item.getSourceVersion().orElse(own) : own;
        if (distribution.order() != VersionOrder.RPM) {
            return new Installed(version, distribution.order(), true);
        }
        // rpm does not record a source package's epoch, but a binary with the source's version shares it.
        String bare = VersionOrder.withoutEpoch(own);
        if (!bare.equals(VersionOrder.withoutEpoch(version))) {
            return new Installed(version, VersionOrder.RPM, false);
        }
        // strongSwan's tags, which are not marked as rpm's, drop the epoch.
        return new Installed(own, VersionOrder.RPM, isPackage(item) || !bare.equals(own));
    }

    private List<Vulnerability> vulnerabilities(Key key, List<Software> built) {
        Map<String, Hit> byAdvisory = new HashMap<>();
        for (String release : releases) {
            for (Hit hit : index.hits(release, key.name(), key.installed())) {
                byAdvisory.merge(
                        hit.advisory().getId(),
                        hit,
                        (first, next) -> first.comparison().fixed() == null ? next : first);
            }
        }
        List<Software> software = built.stream()
                .distinct()
                .sorted(Comparator.comparing(Software::getSoftwareId))
                .toList();
        return byAdvisory.values().stream()
                .map(hit -> new Vulnerability(
                        hit.advisory(),
                        index.rate(hit),
                        hit.affected().getRelease(),
                        key.name(),
                        key.installed().version(),
                        hit.comparison().text(),
                        hit.comparison().fixed(),
                        software))
                .toList();
    }

    private String explanation() {
        List<String> gaps = new ArrayList<>();
        if (withoutSource > 0) {
            gaps.add("the source package is not known for " + withoutSource + " of " + checked
                    + " packages, so they are matched by their own names only");
        }
        if (unnamed > 0) {
            gaps.add("the name or version is not known for " + unnamed + " of " + (checked + unnamed) + " records");
        }
        return gaps.isEmpty()
                ? "Every package was checked against the advisories for " + releases.get(0) + "."
                : "Coverage is partial: " + String.join("; ", gaps) + ".";
    }
}

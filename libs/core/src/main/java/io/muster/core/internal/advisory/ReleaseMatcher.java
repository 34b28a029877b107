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
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Matches the packages of one release's endpoints against its advisories. */
final class ReleaseMatcher {
    private static final int REMEMBERED = 200_000;
    private static final Comparator<Software> BY_IDENTIFIER = Comparator.comparing(Software::getSoftwareId);

    /** A package as advisories name it. */
    private record Key(String name, Installed installed) {}

    private record RatedHit(Hit hit, Rating rating) {}

    /** There is one for each key, so that records are grouped by its identity. */
    private record Vulnerable(Key key, List<RatedHit> hits) {}

    /** How well a record can be checked. */
    private enum Knowledge {
        COMPLETE,
        NO_SOURCE,
        NO_NAME_OR_VERSION
    }

    /**
     * What holds for a piece of software on any endpoint.
     *
     * @param marked it says that it came from the package manager
     * @param foreign it has a name and is not of this distribution's package type
     */
    private record Facts(
            boolean marked,
            boolean foreign,
            Knowledge knowledge,
            @Nullable Vulnerable vulnerable) {}

    private final AdvisoryIndex index;
    private final Distribution distribution;
    private final List<String> releases;
    private final Map<Key, Vulnerable> packages = new HashMap<>();

    /** By identity, since hashing a record costs more than all the rest. The store shares equal records. */
    private final IdentityHashMap<Software, Facts> known = new IdentityHashMap<>();

    ReleaseMatcher(AdvisoryIndex index, Distribution distribution, List<String> releases) {
        this.index = index;
        this.distribution = distribution;
        this.releases = releases;
    }

    Exposure match(Collection<Software> software) {
        if (known.size() > REMEMBERED) {
            known.clear();
            packages.clear();
        }
        // Where records say that they came from the package manager, the others are vendors' tags and no packages.
        boolean marked = software.stream().anyMatch(item -> facts(item).marked());
        Tally tally = new Tally();
        IdentityHashMap<Vulnerable, List<Software>> built = new IdentityHashMap<>();
        for (Software item : software) {
            Facts facts = facts(item);
            if (!marked || !facts.foreign()) {
                tally.add(facts.knowledge());
                if (facts.vulnerable() != null) {
                    built.computeIfAbsent(facts.vulnerable(), key -> new ArrayList<>())
                            .add(item);
                }
            }
        }
        List<Vulnerability> found = new ArrayList<>();
        built.forEach((vulnerable, items) -> report(vulnerable, items, found));
        return exposure(found, tally);
    }

    private Facts facts(Software item) {
        Facts facts = known.get(item);
        if (facts == null) {
            facts = examine(item);
            known.put(item, facts);
        }
        return facts;
    }

    private Facts examine(Software item) {
        boolean isPackage = Platform.packageType(item).equals(distribution.packageType());
        boolean marked = isPackage && item.getPurl().isPresent();
        boolean foreign = !isPackage && item.getName().isPresent();
        if (item.getName().isEmpty() || item.getVersion().isEmpty()) {
            return new Facts(marked, foreign, Knowledge.NO_NAME_OR_VERSION, null);
        }
        String own = item.getName().get();
        String name = distribution.keysOnSource() ? item.getSourceName().orElse(own) : own;
        Vulnerable vulnerable = releases.stream().anyMatch(release -> index.lists(release, name))
                ? packages.computeIfAbsent(new Key(name, installed(item, isPackage)), this::lookUp)
                : null;
        boolean complete = !distribution.keysOnSource() || item.getSourceName().isPresent();
        return new Facts(
                marked,
                foreign,
                complete ? Knowledge.COMPLETE : Knowledge.NO_SOURCE,
                vulnerable == null || vulnerable.hits().isEmpty() ? null : vulnerable);
    }

    private Installed installed(Software item, boolean isPackage) {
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
        return new Installed(own, VersionOrder.RPM, isPackage || !bare.equals(own));
    }

    private Vulnerable lookUp(Key key) {
        Map<String, Hit> byAdvisory = new HashMap<>();
        for (String release : releases) {
            for (Hit hit : index.hits(release, key.name(), key.installed())) {
                byAdvisory.merge(
                        hit.advisory().getId(),
                        hit,
                        (first, next) -> first.comparison().fixed() == null ? next : first);
            }
        }
        return new Vulnerable(
                key,
                byAdvisory.values().stream()
                        .map(hit -> new RatedHit(hit, index.rate(hit)))
                        .toList());
    }

    private static void report(Vulnerable vulnerable, List<Software> built, List<Vulnerability> found) {
        built.sort(BY_IDENTIFIER);
        List<Software> software = new ArrayList<>();
        for (Software item : built) {
            // Instances of one piece of software, in several places, are now neighbours.
            if (software.isEmpty() || !item.equals(software.get(software.size() - 1))) {
                software.add(item);
            }
        }
        List<Software> distinct = List.copyOf(software);
        for (RatedHit rated : vulnerable.hits()) {
            Hit hit = rated.hit();
            found.add(new Vulnerability(
                    hit.advisory(),
                    rated.rating(),
                    hit.affected().getRelease(),
                    vulnerable.key().name(),
                    vulnerable.key().installed().version(),
                    hit.comparison().text(),
                    hit.comparison().fixed(),
                    distinct));
        }
    }

    private Exposure exposure(List<Vulnerability> found, Tally tally) {
        List<String> gaps = new ArrayList<>();
        if (tally.withoutSource > 0) {
            gaps.add("the source package is not known for " + tally.withoutSource + " of "
                    + (tally.records - tally.unnamed) + " packages, so they are matched by their own names only");
        }
        if (tally.unnamed > 0) {
            gaps.add("the name or version is not known for " + tally.unnamed + " of " + tally.records + " records");
        }
        return gaps.isEmpty()
                ? new Exposure(
                        found,
                        Coverage.FULL,
                        "Every package was checked against the advisories for " + releases.get(0) + ".")
                : new Exposure(found, Coverage.PARTIAL, "Coverage is partial: " + String.join("; ", gaps) + ".");
    }

    private static final class Tally {
        int records;
        int withoutSource;
        int unnamed;

        void add(Knowledge knowledge) {
            records++;
            withoutSource += knowledge == Knowledge.NO_SOURCE ? 1 : 0;
            unnamed += knowledge == Knowledge.NO_NAME_OR_VERSION ? 1 : 0;
        }
    }
}

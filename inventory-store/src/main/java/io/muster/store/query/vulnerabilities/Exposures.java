package io.muster.store.query.vulnerabilities;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.advisory.Exposure;
import io.muster.core.internal.advisory.InventoryMatcher;
import io.muster.core.internal.advisory.Rating;
import io.muster.core.internal.advisory.Vulnerability;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.AffectedPackage;
import io.muster.store.control.advisories.Advisories;
import io.muster.store.ingest.fleet.FleetReader;
import io.muster.store.ingest.fleet.StoredEndpoint;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Matches stored inventories against the advisories in force. No match is stored, so none can go out of date. */
@Singleton
final class Exposures {
    /** A ranking that took longer than this is used again, for a multiple of the time that it took. */
    private static final Duration CACHE_THRESHOLD = Duration.ofMillis(500);

    private static final int CACHE_LIFETIME_FACTOR = 20;

    private static final Comparator<Impact> WORST_FIRST = Comparator.comparing(
                    (Impact impact) -> impact.rating, Rating.WORST_FIRST)
            .thenComparing(impact -> -impact.endpoints)
            .thenComparing(impact -> impact.advisory.getId());

    /** How far one advisory reaches across the fleet. */
    static final class Impact {
        final Advisory advisory;
        final Set<String> packages = new TreeSet<>();
        Rating rating;
        boolean fixAvailable;
        int endpoints;
        private @Nullable String lastEndpoint;

        Impact(Vulnerability first) {
            advisory = first.advisory();
            rating = first.rating();
        }

        private void add(String endpoint, Vulnerability found) {
            endpoints += endpoint.equals(lastEndpoint) ? 0 : 1;
            lastEndpoint = endpoint;
            packages.add(found.packageName());
            fixAvailable |= found.fixedVersion() != null;
            rating = Rating.WORST_FIRST.compare(found.rating(), rating) < 0 ? found.rating() : rating;
        }
    }

    /** Every advisory that applies somewhere, the gravest and then the most widespread first. */
    record Ranking(Instant asOf, Instant keptUntil, List<Impact> impacts) {}

    private final FleetReader fleet;
    private final AdvisoryIndex index;
    private Ranking ranking = new Ranking(Instant.EPOCH, Instant.EPOCH, List.of());

    Exposures(FleetReader fleet, Advisories advisories) {
        this.fleet = fleet;
        this.index = advisories.index();
    }

    /** Matches endpoints one after the other, for one request. */
    Function<StoredEndpoint, Exposure> matcher() {
        InventoryMatcher matcher = new InventoryMatcher(index);
        return endpoint -> match(endpoint, matcher);
    }

    private static Exposure match(StoredEndpoint endpoint, InventoryMatcher matcher) {
        List<SoftwareRecord> records = endpoint.records();
        if (records == null) {
            return new Exposure(List.of(), Exposure.Coverage.NONE, "The endpoint has reported no inventory.");
        }
        return matcher.match(
                Platform.of(endpoint.system()),
                records.stream().map(SoftwareRecord::getSoftware).toList());
    }

    /** The advisories that have this ID or are about this CVE, in any case of letters. */
    List<Advisory> named(String name) {
        return index.all().stream()
                .filter(advisory -> advisory.getId().equalsIgnoreCase(name)
                        || advisory.getAliases().stream().anyMatch(name::equalsIgnoreCase))
                .toList();
    }

    /** The endpoints after an ID that have any version of a package that these advisories name. */
    Stream<StoredEndpoint> candidates(Collection<Advisory> advisories, String after) {
        Set<String> names = advisories.stream()
                .flatMap(advisory -> advisory.getAffected().stream())
                .map(AffectedPackage::getName)
                .collect(Collectors.toSet());
        return names.isEmpty()
                ? Stream.empty()
                : fleet.holding(
                        software -> software.getName().filter(names::contains).isPresent()
                                || software.getSourceName()
                                        .filter(names::contains)
                                        .isPresent(),
                        after);
    }

    /** One caller at a time reads the fleet, and the others use what it found. */
    synchronized Ranking ranking() {
        Instant start = Instant.now();
        if (start.isAfter(ranking.keptUntil())) {
            List<Impact> impacts = rank();
            Duration cost = Duration.between(start, Instant.now());
            boolean keep = cost.compareTo(CACHE_THRESHOLD) > 0;
            ranking = new Ranking(
                    start, keep ? start.plus(cost.multipliedBy(CACHE_LIFETIME_FACTOR)) : Instant.EPOCH, impacts);
        }
        return ranking;
    }

    private List<Impact> rank() {
        Map<String, Impact> impacts = new HashMap<>();
        Function<StoredEndpoint, Exposure> matcher = matcher();
        candidates(index.all(), "").forEach(endpoint -> {
            for (Vulnerability found : matcher.apply(endpoint).vulnerabilities()) {
                impacts.computeIfAbsent(found.advisory().getId(), id -> new Impact(found))
                        .add(endpoint.id(), found);
            }
        });
        return impacts.values().stream().sorted(WORST_FIRST).toList();
    }
}

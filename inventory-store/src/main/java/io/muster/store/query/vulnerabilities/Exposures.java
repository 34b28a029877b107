package io.muster.store.query.vulnerabilities;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.advisory.Cves;
import io.muster.core.internal.advisory.Exposure;
import io.muster.core.internal.advisory.InventoryMatcher;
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
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Matches stored inventories against the advisories in force. No match is stored, so none can go out of date. */
@Singleton
final class Exposures {
    /** A ranking that took longer than this is used again, for a multiple of the time that it took. */
    private static final Duration CACHE_THRESHOLD = Duration.ofMillis(500);

    private static final int CACHE_LIFETIME_FACTOR = 20;

    /** On a smaller fleet a slow pass means a busy machine, and the next will be quick. */
    private static final int CACHE_FROM_ENDPOINTS = 200;

    /** Every vulnerability in the fleet, and the endpoints that may have more, in the order of their IDs. */
    record Ranking(
            Instant asOf,
            Instant keptUntil,
            List<FleetSurvey.Impact> impacts,
            List<VulnerabilityResource.UncheckedEndpoint> unchecked) {}

    private final FleetReader fleet;
    private final AdvisoryIndex index;
    private Ranking ranking = new Ranking(Instant.EPOCH, Instant.EPOCH, List.of(), List.of());

    Exposures(FleetReader fleet, Advisories advisories) {
        this.fleet = fleet;
        this.index = advisories.index();
    }

    /** Matches endpoints one after the other, for one request. */
    Function<StoredEndpoint, Exposure> matcher() {
        InventoryMatcher matcher = new InventoryMatcher(index, Instant.now());
        return endpoint -> match(endpoint, matcher);
    }

    private static Exposure match(StoredEndpoint endpoint, InventoryMatcher matcher) {
        List<SoftwareRecord> records = endpoint.records();
        if (records == null) {
            return Exposure.uncovered(
                    new Exposure.Doubt("The endpoint has reported no inventory.", "Run a software collector on it."),
                    List.of());
        }
        return matcher.match(
                Platform.of(endpoint.system()),
                endpoint.kernel(),
                records.stream().map(SoftwareRecord::getSoftware).toList());
    }

    /** An advisory about one CVE is just another name for that CVE. Any other name stays as it is. */
    String cveOf(String name) {
        return index.find(name)
                .or(() -> index.find(name.toUpperCase(Locale.ROOT)))
                .map(Cves::of)
                .filter(cves -> cves.size() == 1)
                .map(cves -> cves.get(0))
                .orElse(name);
    }

    /** The advisories that have this ID or are about this CVE, in any case of letters. */
    List<Advisory> named(String name) {
        return index.all().stream()
                .filter(advisory -> advisory.getId().equalsIgnoreCase(name)
                        || advisory.getAliases().stream().anyMatch(name::equalsIgnoreCase))
                .toList();
    }

    /** The endpoints after an ID that may have a package which these advisories name. */
    Stream<StoredEndpoint> candidates(Collection<Advisory> advisories, String after) {
        Set<String> names = advisories.stream()
                .flatMap(advisory -> advisory.getAffected().stream())
                .map(AffectedPackage::getName)
                .collect(Collectors.toSet());
        if (names.stream().anyMatch(InventoryMatcher::mayBeKernel)) {
            return fleet.after(after);
        }
        return names.isEmpty()
                ? Stream.empty()
                : fleet.holding(software -> InventoryMatcher.mayBeNamed(software, names), after);
    }

    /** One caller at a time reads the fleet, and the others use what it found. */
    synchronized Ranking ranking() {
        Instant start = Instant.now();
        if (start.isAfter(ranking.keptUntil())) {
            FleetSurvey survey = new FleetSurvey();
            Function<StoredEndpoint, Exposure> matcher = matcher();
            fleet.all().forEach(endpoint -> survey.add(endpoint, matcher.apply(endpoint)));
            Duration cost = Duration.between(start, Instant.now());
            boolean keep = cost.compareTo(CACHE_THRESHOLD) > 0 && survey.endpoints() >= CACHE_FROM_ENDPOINTS;
            ranking = new Ranking(
                    start,
                    keep ? start.plus(cost.multipliedBy(CACHE_LIFETIME_FACTOR)) : Instant.EPOCH,
                    survey.impacts(),
                    survey.unchecked());
        }
        return ranking;
    }
}

package io.muster.store.query.vulnerabilities;

import io.muster.core.internal.advisory.Exposure;
import io.muster.core.internal.advisory.Rating;
import io.muster.core.internal.advisory.Vulnerability;
import io.muster.core.internal.inventory.Doubts;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Advisory;
import io.muster.store.ingest.fleet.StoredEndpoint;
import io.muster.store.query.vulnerabilities.VulnerabilityResource.UncheckedEndpoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Adds up the exposures of a fleet, endpoint by endpoint. */
final class FleetSurvey {
    private static final Comparator<Impact> WORST_FIRST = Comparator.comparing(
                    (Impact impact) -> impact.worst.rating(), Rating.WORST_FIRST)
            .thenComparing(impact -> -impact.endpoints)
            .thenComparing(impact -> impact.worst.advisory().getId());

    /** How far one vulnerability reaches across the fleet. */
    static final class Impact {
        final Set<String> packages = new TreeSet<>();
        Vulnerability worst;
        boolean fixAvailable;
        boolean freeFixAvailable;
        int endpoints;

        @Nullable
        String subscription;

        /** Endpoints with equal software share these lists, so each is looked into once. */
        private final IdentityHashMap<List<Advisory>, Vulnerability> variants = new IdentityHashMap<>(2);

        private @Nullable String lastEndpoint;

        Impact(Vulnerability first) {
            worst = first;
        }

        private void add(String endpoint, Vulnerability found) {
            endpoints += endpoint.equals(lastEndpoint) ? 0 : 1;
            lastEndpoint = endpoint;
            if (variants.putIfAbsent(found.advisories(), found) == null) {
                packages.add(found.packageName());
                fixAvailable |= found.fixedVersion() != null;
                freeFixAvailable |= found.hasFreeFix();
                subscription = subscription == null ? found.subscription() : subscription;
                worst = Vulnerability.WORST_FIRST.compare(found, worst) < 0 ? found : worst;
            }
        }

        List<String> aliases() {
            SortedSet<String> ids = new TreeSet<>();
            for (Vulnerability found : variants.values()) {
                ids.add(found.advisory().getId());
                ids.addAll(found.aliases());
            }
            ids.remove(worst.advisory().getId());
            return List.copyOf(ids);
        }
    }

    private final Map<String, Impact> impacts = new HashMap<>();
    private final List<UncheckedEndpoint> unchecked = new ArrayList<>();
    private int endpoints;

    void add(StoredEndpoint endpoint, Exposure exposure) {
        endpoints++;
        for (Vulnerability found : exposure.vulnerabilities()) {
            // Each distribution has an advisory of its own for one CVE.
            String key = found.cves().size() == 1
                    ? found.cves().get(0)
                    : found.advisory().getId();
            impacts.computeIfAbsent(key, id -> new Impact(found)).add(endpoint.id(), found);
        }
        Exposure.Doubt doubt = exposure.doubt();
        outOfDate(endpoint)
                .or(() -> doubt == null ? Optional.empty() : Optional.of(doubt.cause() + " " + doubt.remedy()))
                .ifPresent(why -> unchecked.add(new UncheckedEndpoint(endpoint.id(), why)));
    }

    private static Optional<String> outOfDate(StoredEndpoint endpoint) {
        Verdict verdict = endpoint.verdicts().get("swima");
        if (verdict == null) {
            return Optional.empty();
        }
        boolean unheard = Doubts.isLapse(verdict) || Doubts.isOfEmptyInventory(verdict);
        return verdict.getFindings().stream()
                .filter(finding -> unheard
                        || (finding.getResult() == Result.ERROR
                                && !finding.getRule().equals(Doubts.UNREADABLE_POLICY)))
                .findFirst()
                .map(finding -> "Its stored inventory may be out of date. " + finding.getMessage());
    }

    /** The gravest and then the most widespread first. */
    List<Impact> impacts() {
        return impacts.values().stream().sorted(WORST_FIRST).toList();
    }

    List<UncheckedEndpoint> unchecked() {
        return List.copyOf(unchecked);
    }

    int endpoints() {
        return endpoints;
    }
}

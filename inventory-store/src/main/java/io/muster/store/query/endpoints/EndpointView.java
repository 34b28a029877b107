package io.muster.store.query.endpoints;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.muster.store.ingest.verdicts.VerdictView;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint as the API shows it.
 *
 * @param connected whether it has a PT-TLS connection open
 * @param kernel the release of the one that runs
 * @param verdicts the latest of each validator; left out of lists
 */
public record EndpointView(
        String id,

        @Schema(enumeration = {"compliant", "noncompliant", "unknown", "error"})
        String result,

        Instant lastSeen,
        Instant firstSeen,
        boolean stale,
        boolean cloned,
        boolean connected,
        boolean revoked,
        Map<String, String> labels,
        @Nullable OperatingSystem os,
        @Nullable String kernel,
        @Nullable Boolean restartNeeded,
        @Nullable String deviceId,
        List<String> failedRules,
        @Nullable Freshness inventory,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<VerdictView> verdicts) {

    public record OperatingSystem(String product, @Nullable String version) {}

    /**
     * How current the stored inventory is.
     *
     * @param reportedAt when the endpoint last changed or confirmed its inventory
     * @param inSync false while a report that did not follow on awaits a snapshot
     */
    public record Freshness(
            int records, Instant reportedAt, Instant changedAt, Instant historyFrom, boolean inSync, boolean stale) {}
}

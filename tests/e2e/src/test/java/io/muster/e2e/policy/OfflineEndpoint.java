package io.muster.e2e.policy;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Result;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A Debian 12 endpoint that passed once and went away: what its assessment left on the topics.
 *
 * @param validator whose verdicts are read; those of two validators reach the store in either order
 */
record OfflineEndpoint(Muster muster, String name, String validator) {

    OfflineEndpoint(Muster muster, String name) {
        this(muster, name, "swima");
    }

    static OfflineEndpoint with(Muster muster, String prefix, Software... software) {
        OfflineEndpoint endpoint = new OfflineEndpoint(muster, Scratch.name(prefix));
        endpoint.publish(muster.api().get("/policy").json().path("version").asLong(), software);
        eventually(() -> {
            assertThat(muster.api().get(endpoint.route("/software")).json().path("items"))
                    .hasSize(software.length);
            assertThat(muster.api().get(endpoint.route("/verdicts")).json().path("items"))
                    .isNotEmpty();
        });
        return endpoint;
    }

    /** A package as the agent reports it. */
    static Software deb(String name, String version) {
        return Software.newBuilder(withoutSource(name, version))
                .setPurl("pkg:deb/debian/" + name + "@" + version)
                .setSourceName(name)
                .setSourceVersion(version)
                .build();
    }

    /** A package as strongSwan reports it. */
    static Software withoutSource(String name, String version) {
        return Software.newBuilder()
                .setSoftwareId("example.org__" + name + "-" + version)
                .setName(name)
                .setVersion(version)
                .build();
    }

    void publish(long policyVersion, Software... software) {
        Instant now = Instant.now();
        List<SoftwareRecord> records = Stream.of(software)
                .map(each -> new SoftwareRecord(each, 0L, 0, ""))
                .toList();
        InventoryReport report = InventoryReport.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(name)
                .setReceivedAt(now)
                .setKind(ReportKind.SNAPSHOT)
                .setRecords(records)
                .setSystem(new SystemInfo("Debian GNU/Linux", "12", null, false))
                .build();
        Verdict verdict = Verdict.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(name)
                .setValidator("swima")
                .setResult(Result.COMPLIANT)
                .setPolicyVersion(policyVersion)
                .setTime(now)
                .setSubject(records.size() + " software records")
                .build();
        muster.broker().send(Topics.VERDICTS, name, verdict);
        muster.broker().send(Topics.REPORTS, name, report);
    }

    String route(String rest) {
        return "/endpoints/" + name + rest;
    }

    JsonNode latestVerdict() {
        return muster.api()
                .get(route("/verdicts?validator=" + validator))
                .json()
                .at("/items/0");
    }

    /** Waits until the latest verdict has this result and a finding that says this, and returns it. */
    JsonNode awaitVerdict(String result, String saying) {
        eventually(() -> {
            JsonNode verdict = latestVerdict();
            assertThat(verdict.path("result").asText()).as("%s", verdict).isEqualTo(result);
            assertThat(verdict.path("findings").toString()).contains(saying);
        });
        return latestVerdict();
    }
}

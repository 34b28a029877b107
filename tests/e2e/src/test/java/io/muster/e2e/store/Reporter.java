package io.muster.e2e.store;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.runtime.internal.http.Secrets;
import io.muster.schemas.Action;
import io.muster.schemas.Finding;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Result;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareEvent;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Publishes one endpoint's reports and verdicts as a validator would, by a clock that the test sets. */
final class Reporter {
    /** Above any policy that a test sets, so that the store has none of these verdicts judged again. */
    private static final long POLICY_VERSION = 1_000_000;

    private final Muster muster = Muster.shared();
    private final String id;
    private Instant clock;
    private long eid;

    Reporter(String id) {
        this.id = id;
        ago(Duration.ofHours(1));
    }

    static Reporter named(String prefix) {
        return new Reporter(Scratch.name(prefix));
    }

    static SoftwareRecord item(String name, String version) {
        return item(name + "-" + version, name, version);
    }

    static SoftwareRecord item(String softwareId, String name, String version) {
        Software software = Software.newBuilder()
                .setSoftwareId(softwareId)
                .setName(name)
                .setVersion(version)
                .setContentHash(Secrets.hash(softwareId + "\n" + name + "\n" + version))
                .build();
        return new SoftwareRecord(software, 0L, 0, "");
    }

    /** Each item as the values of these fields, with spaces between them. */
    static List<String> columns(Iterable<JsonNode> items, String... fields) {
        Stream.Builder<String> rows = Stream.builder();
        items.forEach(item -> rows.add(String.join(
                " ",
                Stream.of(fields).map(field -> item.required(field).asText()).toList())));
        return rows.build().toList();
    }

    String id() {
        return id;
    }

    String route(String rest) {
        return "/endpoints/" + Api.encode(id) + rest;
    }

    /** Sets the clock, which each report and verdict moves on by a second. */
    Reporter ago(Duration age) {
        clock = Instant.now().minus(age).truncatedTo(ChronoUnit.MILLIS);
        return this;
    }

    InventoryReport.Builder report(ReportKind kind) {
        return InventoryReport.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(id)
                .setReceivedAt(tick())
                .setKind(kind)
                .setEpoch(1)
                .setLastEid(eid);
    }

    InventoryReport snapshot(SoftwareRecord... records) {
        return send(report(ReportKind.SNAPSHOT).setRecords(List.of(records)).build());
    }

    InventoryReport event(Action action, SoftwareRecord item) {
        eid++;
        return send(report(ReportKind.EVENTS)
                .setFirstEid(eid)
                .setEvents(List.of(new SoftwareEvent(eid, null, action, item)))
                .build());
    }

    /** An event that never reaches the topic. */
    void loseEvent() {
        eid++;
    }

    InventoryReport send(InventoryReport report) {
        muster.broker().send(Topics.REPORTS, id, report);
        return report;
    }

    Verdict verdict(String validator, Result result, String... failedRules) {
        return send(Verdict.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(id)
                .setValidator(validator)
                .setResult(result)
                .setPolicyVersion(POLICY_VERSION)
                .setTime(tick())
                .setSubject("a test")
                .setFindings(Stream.of(failedRules)
                        .map(rule -> new Finding(rule, "It fails " + rule, result, true, null, null))
                        .toList())
                .build());
    }

    Verdict send(Verdict verdict) {
        muster.broker().send(Topics.VERDICTS, id, verdict);
        return verdict;
    }

    /** Waits until the report is applied, and so all that were sent before it. */
    void await(InventoryReport report) {
        eventually(() -> assertThat(view().at("/inventory/reportedAt").asText())
                .isEqualTo(report.getReceivedAt().toString()));
    }

    /** Waits until the verdict is stored, and so all that were sent before it. */
    void await(Verdict verdict) {
        eventually(() -> assertThat(list("/verdicts", "id")).contains(verdict.getId()));
    }

    JsonNode view() {
        return muster.api().get(route("")).expect(200).json();
    }

    List<String> list(String rest, String... fields) {
        return columns(muster.api().items(route(rest)), fields);
    }

    List<String> software() {
        return list("/software", "name", "version");
    }

    List<String> softwareAt(Instant time) {
        return list("/software?at=" + time, "name", "version");
    }

    private Instant tick() {
        clock = clock.plusSeconds(1);
        return clock;
    }
}

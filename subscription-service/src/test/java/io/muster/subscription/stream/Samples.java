package io.muster.subscription.stream;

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
import io.muster.schemas.internal.EventFormat;
import io.muster.schemas.internal.Subscription;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Inputs, each a second later than the one before. A package is written "name=version". */
final class Samples {
    private Instant clock = Instant.parse("2026-01-01T00:00:00Z");

    InventoryReport snapshot(String endpoint, String... packages) {
        return report(endpoint, ReportKind.SNAPSHOT)
                .setRecords(Arrays.stream(packages).map(Samples::record).toList())
                .build();
    }

    /** Each event is a package after "+" or "-". */
    InventoryReport events(String endpoint, long firstEid, String... changes) {
        List<SoftwareEvent> events = new ArrayList<>();
        for (String change : changes) {
            Action action = change.startsWith("+") ? Action.CREATED : Action.DELETED;
            events.add(new SoftwareEvent(firstEid + events.size(), null, action, record(change.substring(1))));
        }
        return report(endpoint, ReportKind.EVENTS)
                .setFirstEid(firstEid)
                .setLastEid(firstEid + events.size() - 1)
                .setEvents(events)
                .build();
    }

    InventoryReport forget(String endpoint) {
        return report(endpoint, ReportKind.FORGET).build();
    }

    Verdict verdict(String endpoint, String validator, String... failedRules) {
        return Verdict.newBuilder()
                .setTime(tick())
                .setId("v" + clock.getEpochSecond())
                .setEndpoint(endpoint)
                .setValidator(validator)
                .setResult(failedRules.length == 0 ? Result.COMPLIANT : Result.NONCOMPLIANT)
                .setPolicyVersion(1)
                .setSubject("")
                .setFindings(Arrays.stream(failedRules)
                        .map(rule -> new Finding(rule, "failed at " + clock, Result.NONCOMPLIANT, true, null, null))
                        .toList())
                .build();
    }

    static Subscription.Builder subscription(String name) {
        return Subscription.newBuilder()
                .setId("id-" + name)
                .setRevision(1)
                .setName(name)
                .setTopic(Topics.subscriber(name).name())
                .setFormat(EventFormat.AVRO);
    }

    static String[] packages(int count, String form) {
        return IntStream.range(0, count).mapToObj(form::formatted).toArray(String[]::new);
    }

    private InventoryReport.Builder report(String endpoint, ReportKind kind) {
        return InventoryReport.newBuilder()
                .setReceivedAt(tick())
                .setId("r" + clock.getEpochSecond())
                .setEndpoint(endpoint)
                .setKind(kind)
                .setEpoch(7);
    }

    private static SoftwareRecord record(String text) {
        String[] parts = text.split("=");
        return SoftwareRecord.newBuilder()
                .setSoftware(Software.newBuilder()
                        .setSoftwareId(text)
                        .setName(parts[0])
                        .setVersion(parts[1])
                        .build())
                .build();
    }

    private Instant tick() {
        clock = clock.plusSeconds(1);
        return clock;
    }
}

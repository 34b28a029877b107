package io.muster.e2e.replicas;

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
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Endpoints that are spread evenly over the partitions and all upgrade one package again and again, so that writers
 * contend for the same software. Two fleets differ only in their names.
 */
record Fleet(String name) {
    static final int SIZE = 400;
    static final int PARTITIONS = 4;

    /** Above the store's, so that none of these verdicts is judged again. */
    private static final long POLICY_VERSION = 1_000_000;

    private static final Instant START = Instant.now().minusSeconds(3600).truncatedTo(ChronoUnit.SECONDS);

    String endpoint(int index) {
        return name + "-" + index;
    }

    /** Round 0 is a snapshot, and each later one an upgrade. The end is exclusive. */
    void sendReports(Producer<String, byte[]> producer, int from, int to) {
        for (int round = from; round < to; round++) {
            for (int i = 0; i < SIZE; i++) {
                byte[] value = Topics.REPORTS.codec().encode(report(i, round));
                producer.send(new ProducerRecord<>(Topics.REPORTS.name(), i % PARTITIONS, endpoint(i), value));
            }
        }
        producer.flush();
    }

    void sendVerdicts(Producer<String, byte[]> producer, int from, int to) {
        for (int round = from; round < to; round++) {
            for (int i = 0; i < SIZE; i++) {
                byte[] value = Topics.VERDICTS.codec().encode(verdict(i, round));
                producer.send(new ProducerRecord<>(Topics.VERDICTS.name(), i % PARTITIONS, endpoint(i), value));
            }
        }
        producer.flush();
    }

    private InventoryReport report(int index, int round) {
        var report = InventoryReport.newBuilder()
                .setId(endpoint(index) + "@" + round)
                .setEndpoint(endpoint(index))
                .setReceivedAt(START.plusSeconds(round))
                .setEpoch(1)
                .setLastEid(2L * round);
        if (round == 0) {
            return report.setKind(ReportKind.SNAPSHOT)
                    .setRecords(IntStream.rangeClosed(0, 1 + index % 9)
                            .mapToObj(i -> item(i == 0 ? "app" : "lib" + i, 0))
                            .toList())
                    .build();
        }
        return report.setKind(ReportKind.EVENTS)
                .setFirstEid(2L * round - 1)
                .setEvents(List.of(
                        new SoftwareEvent(2L * round - 1, null, Action.DELETED, item("app", round - 1)),
                        new SoftwareEvent(2L * round, null, Action.CREATED, item("app", round))))
                .build();
    }

    private Verdict verdict(int index, int round) {
        boolean fails = (index + round) % 3 == 0;
        Result result = fails ? Result.NONCOMPLIANT : Result.COMPLIANT;
        return Verdict.newBuilder()
                .setId(endpoint(index) + "@" + round)
                .setEndpoint(endpoint(index))
                .setValidator("swima")
                .setResult(result)
                .setPolicyVersion(POLICY_VERSION)
                .setTime(START.plusSeconds(round))
                .setSubject("a test")
                .setFindings(fails ? List.of(new Finding("no-app", "It has app", result, true, null, null)) : List.of())
                .build();
    }

    private static SoftwareRecord item(String name, int version) {
        Software software = Software.newBuilder()
                .setSoftwareId(name + "-" + version)
                .setName(name)
                .setVersion(String.valueOf(version))
                .build();
        return new SoftwareRecord(software, 0L, 0, "");
    }
}

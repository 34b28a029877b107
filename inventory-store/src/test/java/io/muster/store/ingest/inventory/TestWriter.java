package io.muster.store.ingest.inventory;

import io.muster.core.internal.version.Platform;
import io.muster.schemas.Finding;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.RecordContent;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Result;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.Verdict;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.ingest.software.Catalog;
import io.muster.store.ingest.software.CatalogWriter;
import io.muster.store.ingest.software.Holders;
import io.muster.store.ingest.verdicts.VerdictWriter;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The writers of one replica, with what that replica remembers. */
public final class TestWriter {
    /** Long past, so that a deletion is later and a short retention is over. */
    private static final Instant START =
            Instant.now().minus(30, ChronoUnit.DAYS).truncatedTo(ChronoUnit.SECONDS);

    private final Database database;

    /** Snapshots leave no gap, so they add nothing to the outbox. */
    private final ReportWriter reports = new ReportWriter(new Inventories(new Catalog()), new CatalogWriter(), null);

    public TestWriter(Database database) {
        this.database = database;
    }

    public static Instant at(int second) {
        return START.plusSeconds(second);
    }

    /** The name of each piece of software is also its content, and its content's hash. */
    public static InventoryReport snapshot(String endpoint, int second, String... names) {
        return InventoryReport.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(endpoint)
                .setReceivedAt(at(second))
                .setKind(ReportKind.SNAPSHOT)
                .setEpoch(1)
                .setLastEid(second)
                .setRecords(Stream.of(names).map(TestWriter::record).toList())
                .setContents(Stream.of(names).map(TestWriter::content).toList())
                .build();
    }

    public static InventoryReport snapshot(String endpoint, int second, Platform system, Software... software) {
        return InventoryReport.newBuilder(snapshot(endpoint, second))
                .setSystem(SystemInfo.newBuilder()
                        .setOsProduct(system.product())
                        .setOsVersion(system.version())
                        .build())
                .setRecords(Stream.of(software)
                        .map(each -> new SoftwareRecord(each, 0L, 0, ""))
                        .toList())
                .build();
    }

    /** With a null scheme, it does not say which package manager it came from. */
    public static Software tagged(String name, String version, String scheme) {
        return Software.newBuilder()
                .setSoftwareId(name + "_" + version)
                .setName(name)
                .setVersion(version)
                .setVersionScheme(scheme)
                .build();
    }

    public static Verdict verdict(String endpoint, int second, String... failedRules) {
        Result result = failedRules.length == 0 ? Result.COMPLIANT : Result.NONCOMPLIANT;
        return Verdict.newBuilder()
                .setId(endpoint + "@" + second)
                .setEndpoint(endpoint)
                .setValidator("swima")
                .setResult(result)
                .setPolicyVersion(1)
                .setTime(at(second))
                .setSubject("a test")
                .setFindings(Stream.of(failedRules)
                        .map(rule -> new Finding(rule, "It fails " + rule, result, true, null, null))
                        .toList())
                .build();
    }

    public void write(Sql sql, InventoryReport... batch) {
        reports.write(sql, List.of(batch));
    }

    public void write(Sql sql, Verdict... batch) {
        VerdictWriter.write(sql, List.of(batch), Instant.EPOCH);
    }

    public void store(InventoryReport... batch) {
        database.run(sql -> write(sql, batch));
    }

    public void store(Verdict... batch) {
        database.run(sql -> write(sql, batch));
    }

    /** Read with no cache, so that software which is missing from the catalog shows. A null time means now. */
    public List<String> software(String endpoint, Instant time) {
        return database
                .read(sql -> new History(new Inventories(new Catalog())).at(sql, Roster.require(sql, endpoint), time))
                .orElseThrow()
                .records()
                .stream()
                .map(item -> item.getSoftware().getSoftwareId())
                .toList();
    }

    public List<String> holders(String name) {
        return database.read(sql -> Roster.ids(sql, IntStream.of(Holders.of(sql, name, null))).values().stream()
                .sorted()
                .toList());
    }

    /** The values of a query's column {@code value}. */
    public List<String> values(String query) {
        return database.read(sql -> sql.statement(query).list(row -> row.text("value")));
    }

    private static SoftwareRecord record(String name) {
        return new SoftwareRecord(
                Software.newBuilder().setSoftwareId(name).setContentHash(name).build(), 0L, 0, "");
    }

    private static RecordContent content(String name) {
        return RecordContent.newBuilder()
                .setContentHash(name)
                .setDataModelPen(0)
                .setDataModelType(0)
                .setContent(ByteBuffer.wrap(name.getBytes(StandardCharsets.UTF_8)))
                .build();
    }
}

package io.muster.store.ingest.fleet;

import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.Verdict;
import io.muster.store.ingest.inventory.Inventories;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.ingest.software.Catalog;
import io.muster.store.ingest.software.Holders;
import io.muster.store.ingest.verdicts.LatestVerdicts;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import io.muster.store.support.http.Results;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Streams stored endpoints in the order of their IDs. They are read batch by batch as the stream is consumed, and no
 * transaction stays open in between.
 */
@Singleton
public final class FleetReader {
    private static final int ENDPOINTS_PER_BATCH = 500;
    private static final int RECORDS_PER_BATCH = 200_000;

    private static final String MEMBERS = """
            SELECT e.no, coalesce(i.record_count, 0) AS size
            FROM endpoint e LEFT JOIN inventory i ON i.endpoint_no = e.no
            """;

    private final Database database;
    private final Catalog catalog;
    private final Inventories inventories;
    private final LivenessReader liveness;

    FleetReader(Database database, Catalog catalog, Inventories inventories, LivenessReader liveness) {
        this.liveness = liveness;
        this.database = database;
        this.catalog = catalog;
        this.inventories = inventories;
    }

    public Stream<StoredEndpoint> all() {
        return after("");
    }

    public Stream<StoredEndpoint> after(String id) {
        return stream(idAfter(id));
    }

    /** The endpoints that have software which passes the test. Each distinct piece is tested once. */
    public Stream<StoredEndpoint> holding(Predicate<Software> test) {
        return holding(test, "");
    }

    public Stream<StoredEndpoint> holding(Predicate<Software> test, String afterId) {
        int[] software = installed().entrySet().stream()
                .filter(entry -> test.test(entry.getValue()))
                .mapToInt(Map.Entry::getKey)
                .toArray();
        int[] holders = database.read(sql -> Holders.of(sql, software));
        return stream(idAfter(afterId).and("e.no = ANY (:holders)").bind("holders", holders));
    }

    public Optional<StoredEndpoint> find(String id) {
        return database.read(sql -> find(sql, id));
    }

    public Optional<StoredEndpoint> find(Sql sql, String id) {
        return Roster.find(sql, id).map(number -> read(sql, List.of(number)).get(0));
    }

    private Map<Integer, Software> installed() {
        return database.read(sql -> catalog.load(sql, Set.copyOf(Holders.installed(sql))));
    }

    private static Where idAfter(String id) {
        return new Where().and("e.id > :after").bind("after", StoredText.key(id));
    }

    private Stream<StoredEndpoint> stream(Where where) {
        Batches batches = new Batches();
        database.run(sql -> sql.statement(MEMBERS + where.clause() + "ORDER BY e.id")
                .bind(where)
                .each(row -> batches.add(row.integer("no"), row.integer("size"))));
        return batches.all.stream().flatMap(batch -> database.read(sql -> read(sql, batch)).stream());
    }

    private List<StoredEndpoint> read(Sql sql, List<Integer> batch) {
        int[] numbers = batch.stream().mapToInt(Integer::intValue).toArray();
        Map<Integer, List<SoftwareRecord>> records = inventories.records(sql, numbers);
        Map<Integer, Map<String, Verdict>> verdicts = LatestVerdicts.of(sql, numbers);
        Map<Integer, Liveness> signs = liveness.of(sql, numbers);
        return sql.statement("""
                SELECT e.no, e.id, e.result, coalesce(p.labels, '{}') AS labels,
                       i.endpoint_no IS NOT NULL AS reported, i.os_product, i.os_version, i.device_id, i.cloned, i.header
                FROM endpoint e LEFT JOIN inventory i ON i.endpoint_no = e.no LEFT JOIN profile p ON p.id = e.id
                WHERE e.no = ANY (:numbers) ORDER BY e.id
                """)
                .bind("numbers", numbers)
                .list(row -> new StoredEndpoint(
                        row.text("id"),
                        Results.parse(row.text("result")),
                        StoredJson.readMap(row.text("labels")),
                        row.flag("reported") ? system(row) : null,
                        Inventories.kernel(row.bytesOrNull("header")),
                        records.get(row.integer("no")),
                        verdicts.getOrDefault(row.integer("no"), Map.of()),
                        Objects.requireNonNull(signs.get(row.integer("no")))));
    }

    private static SystemInfo system(Row row) {
        return SystemInfo.newBuilder()
                .setOsProduct(StoredText.decodeOrNull(row.textOrNull("os_product")))
                .setOsVersion(StoredText.decodeOrNull(row.textOrNull("os_version")))
                .setDeviceId(StoredText.decodeOrNull(row.textOrNull("device_id")))
                .setCloned(row.flag("cloned"))
                .build();
    }

    /** Cuts by records as well as by endpoints, so that memory is bounded whatever the inventories' sizes. */
    private static final class Batches {
        private final List<List<Integer>> all = new ArrayList<>();
        private List<Integer> current = new ArrayList<>();
        private int records;

        void add(int endpoint, int size) {
            if (all.isEmpty() || current.size() == ENDPOINTS_PER_BATCH || records + size > RECORDS_PER_BATCH) {
                current = new ArrayList<>();
                records = 0;
                all.add(current);
            }
            current.add(endpoint);
            records += size;
        }
    }
}

package io.muster.e2e.store;

import static io.muster.e2e.store.Reporter.item;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.SoftwareRecord;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Measures the space that docs/history.md states. */
@EnabledIfSystemProperty(named = "muster.fleet", matches = "\\d+", disabledReason = "Set -Dmuster.fleet=1000")
class FleetSizeIT {
    private static final int RECORDS = 2000;
    private static final int PACKAGES = 2500;
    private static final int VERSIONS = 3;

    private final Api api = Muster.shared().api();

    @Test
    void aFleetSharesItsSoftware() throws SQLException {
        int size = Integer.getInteger("muster.fleet");
        String prefix = Scratch.name("fleet") + "-";
        Random random = new Random(1);
        List<Integer> packages =
                new ArrayList<>(IntStream.range(0, PACKAGES).boxed().toList());
        long before = bytes();

        for (int i = 0; i < size; i++) {
            Collections.shuffle(packages, random);
            SoftwareRecord[] records = new SoftwareRecord[RECORDS];
            for (int n = 0; n < RECORDS; n++) {
                String name = n == 0 ? prefix + "base" : prefix + packages.get(n);
                String version = "1." + random.nextInt(VERSIONS) + "-1+deb12u1";
                records[n] = new SoftwareRecord(item(name, version).getSoftware(), (long) n, 0, "");
            }
            Reporter endpoint = new Reporter(prefix + i);
            InventoryReport report = endpoint.snapshot(records);
            if (i % 50 == 0 || i >= size - 10) {
                endpoint.await(report);
            }
        }

        assertThat(api.items("/endpoints?software=" + prefix + "base")).hasSize(size);
        long used = bytes() - before;
        System.out.printf(
                "%d endpoints of %d records: %d bytes, %d for each endpoint%n", size, RECORDS, used, used / size);
    }

    /** The tables of inventories with their indexes, after a plain vacuum. */
    private static long bytes() throws SQLException {
        try (Connection connection = Muster.shared().database();
                Statement sql = connection.createStatement()) {
            sql.execute("VACUUM");
            try (ResultSet sum = sql.executeQuery("""
                    SELECT sum(pg_total_relation_size(name))
                    FROM unnest('{endpoint, inventory, revision, software, holder}'::regclass[]) AS name
                    """)) {
                sum.next();
                return sum.getLong(1);
            }
        }
    }
}

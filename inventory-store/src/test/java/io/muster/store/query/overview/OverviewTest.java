package io.muster.store.query.overview;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class OverviewTest {
    private static final Duration DAY = Duration.ofDays(1);

    private final Database database = TestDatabase.create();

    @Test
    void theFleetIsCountedByResultAndByFailedRule() {
        new TestWriter(database)
                .store(
                        TestWriter.verdict("a", 1),
                        TestWriter.verdict("b", 1, "x", "y"),
                        TestWriter.verdict("c", 1, "y"));
        database.run(Trend::sample);

        var overview = new OverviewResource(database, new StoreSettings(DAY, DAY, DAY, DAY, DAY)).overview(null);

        assertThat(overview.stale()).isEqualTo(3);
        assertThat(overview.failedRules())
                .containsExactly(new OverviewResource.FailedRule("y", 2), new OverviewResource.FailedRule("x", 1));
        assertThat(overview.trend())
                .hasSize(2)
                .extracting(Trend.TrendPoint::results)
                .containsOnly(new ResultCounts(1, 2, 0, 0));
    }

    @Test
    void oldSamplesAreThinnedToOneAnHourAndThenDropped() {
        List<Integer> left = database.write(sql -> {
            sql.statement("""
                    INSERT INTO fleet_sample
                    SELECT date_trunc('hour', now()) - make_interval(days => days, mins => -minutes),
                        days * 10 + minutes, 0, 0, 0
                    FROM unnest(ARRAY[1, 3, 9]) AS days, generate_series(0, 1) AS minutes
                    """).update();
            Trend.prune(sql, Instant.now().minus(DAY.multipliedBy(5)));
            return sql.statement("SELECT compliant FROM fleet_sample").list(row -> row.integer("compliant"));
        });

        assertThat(left).containsExactlyInAnyOrder(10, 11, 30);
    }
}

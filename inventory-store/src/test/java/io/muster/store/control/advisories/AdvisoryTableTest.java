package io.muster.store.control.advisories;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.muster.core.internal.advisory.OsvRecord;
import io.muster.schemas.internal.Advisory;
import io.muster.store.control.advisories.AdvisoryTable.Effect;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AdvisoryTableTest {
    private static final Instant PUBLISHED = Instant.parse("2024-07-01T09:19:34.567Z");

    private final Database database = TestDatabase.create();
    private final List<String> published = new ArrayList<>();
    private final AdvisoryTable.Changes topic =
            (id, advisory) -> published.add(id + "=" + (advisory == null ? "none" : advisory.getSummary()));

    @Test
    void onlyWhatIsNewerAndDiffersIsStoredAndPublished() {
        assertThat(store(record("A", 2, "first"))).containsExactly(Effect.ADDED);
        assertThat(store(record("A", 2, "first"), record("A", 1, "older"), record("A", 3, "newer")))
                .containsExactly(Effect.UNCHANGED, Effect.UNCHANGED, Effect.UPDATED);

        assertThat(published).containsExactly("A=first", "A=newer");
        assertThat(inForce()).containsExactly(entry("A", day(3)));
    }

    @Test
    void ofSeveralChangesToOneIdInABatchTheLastStays() {
        store(record("A", 1, "first"), record("B", 1, "other"), record("A", 2, "second"), withdrawn("B", 2));
        published.clear();

        database.run(sql -> AdvisoryTable.republish(sql, List.of("A", "B", "C"), topic));

        assertThat(published).containsExactly("A=second", "B=none", "C=none");
    }

    @Test
    void anOlderCopyDoesNotBringBackAWithdrawnAdvisory() {
        assertThat(store(withdrawn("A", 2))).containsExactly(Effect.WITHDRAWN);
        assertThat(store(record("A", 1, "older"))).containsExactly(Effect.UNCHANGED);

        assertThat(inForce()).isEmpty();
        assertThat(published).isEmpty();
    }

    @Test
    void aRemovedAdvisoryIsBackWithTheNextImport() {
        store(record("A", 1, "first"));

        assertThat(remove("A")).isTrue();
        assertThat(remove("A")).isFalse();
        assertThat(store(record("A", 1, "first"))).containsExactly(Effect.ADDED);
        assertThat(published).containsExactly("A=first", "A=none", "A=first");
    }

    @Test
    void eachChangeIsLaterThanTheLastEvenIfAClockWasSetBack() {
        store(record("A", 1, "first"));
        Instant ahead = Instant.now().plusSeconds(3600).truncatedTo(ChronoUnit.SECONDS);
        database.run(sql -> sql.statement("UPDATE advisory SET changed_at = :ahead")
                .bind("ahead", ahead)
                .update());

        store(record("B", 1, "second"));

        assertThat(database.read(AdvisoryTable::changedAt).orElseThrow()).isAfter(ahead);
    }

    @Test
    void aPublicationCountsInOneOfTwoAdjacentPeriods() {
        store(record("A", 1, "first"));

        assertThat(anyPublished(PUBLISHED.minusMillis(1), PUBLISHED)).isTrue();
        assertThat(anyPublished(PUBLISHED, PUBLISHED.plusSeconds(1))).isFalse();
    }

    private boolean anyPublished(Instant from, Instant to) {
        return database.read(sql -> AdvisoryTable.anyPublished(sql, from, to));
    }

    private boolean remove(String id) {
        return database.write(sql -> AdvisoryTable.remove(sql, id, topic));
    }

    private List<Effect> store(OsvRecord... records) {
        return database.write(sql -> AdvisoryTable.store(sql, List.of(records), topic));
    }

    private Map<String, Instant> inForce() {
        Map<String, Instant> found = new HashMap<>();
        database.run(sql -> AdvisoryTable.eachInForce(sql, found::put));
        return found;
    }

    private static OsvRecord record(String id, int day, String summary) {
        Advisory advisory = Advisory.newBuilder()
                .setId(id)
                .setPublished(PUBLISHED)
                .setModified(day(day))
                .setSummary(summary)
                .build();
        return new OsvRecord(id, day(day), false, advisory);
    }

    private static OsvRecord withdrawn(String id, int day) {
        return new OsvRecord(id, day(day), true, null);
    }

    private static Instant day(int day) {
        return PUBLISHED.plus(day, ChronoUnit.DAYS);
    }
}

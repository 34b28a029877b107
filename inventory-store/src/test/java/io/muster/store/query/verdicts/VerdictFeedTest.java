package io.muster.store.query.verdicts;

import static io.muster.store.ingest.inventory.TestWriter.verdict;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.ingest.verdicts.VerdictView;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.OpenTransaction;
import io.muster.store.support.database.TestDatabase;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import org.junit.jupiter.api.Test;

class VerdictFeedTest {
    private final Database database = TestDatabase.create();
    private final TestWriter writer = new TestWriter(database);

    @Test
    void aVerdictThatCommitsLateIsNotSkipped() {
        writer.store(verdict("a", 1));
        var late = new OpenTransaction(database, sql -> writer.write(sql, verdict("b", 1)));
        writer.store(verdict("c", 1));

        Page<VerdictView> before = poll(0L);
        late.commit();
        Page<VerdictView> after = poll(1L);

        assertThat(before.items()).extracting(VerdictView::id).containsExactly("a@1");
        assertThat(before.next()).as("the number 1, as release 0.1.0 wrote it").isEqualTo("MQ");
        assertThat(after.items()).extracting(VerdictView::id).containsExactly("b@1", "c@1");
    }

    @Test
    void aFeedThatStartsNowStillGetsWhatIsOnItsWay() {
        writer.store(verdict("a", 1));
        var late = new OpenTransaction(database, sql -> writer.write(sql, verdict("b", 1)));
        writer.store(verdict("c", 1));

        Page<VerdictView> start = poll(null);
        late.commit();

        assertThat(start.items()).isEmpty();
        assertThat(start.next()).isEqualTo(Paging.cursor(1));
    }

    private Page<VerdictView> poll(Long cursor) {
        return new VerdictsResource(database).verdictFeed(null, null, new VerdictFilter(), new Paging() {
            @Override
            public Long afterNumber() {
                return cursor;
            }
        });
    }
}

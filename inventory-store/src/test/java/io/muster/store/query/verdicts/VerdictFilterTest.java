package io.muster.store.query.verdicts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.runtime.internal.http.Problem;
import io.muster.schemas.Verdict;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.ingest.verdicts.VerdictView;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import io.muster.store.support.http.Paging;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class VerdictFilterTest {
    private static final Database DATABASE = TestDatabase.create();

    private final VerdictsResource verdicts = new VerdictsResource(DATABASE);
    private final VerdictFilter filter = new VerdictFilter();

    @BeforeAll
    static void storeVerdicts() {
        new TestWriter(DATABASE)
                .store(
                        TestWriter.verdict("a", 1),
                        TestWriter.verdict("a", 2),
                        TestWriter.verdict("a", 3, "no-ftp"),
                        Verdict.newBuilder(TestWriter.verdict("b", 4))
                                .setValidator("wsh")
                                .build());
    }

    @Test
    void anEndpointsVerdictsAreListedNewestFirst() {
        assertThat(ids("a")).containsExactly("a@3", "a@2", "a@1");
        assertThat(ids("unknown")).isEmpty();
    }

    @Test
    void changedLeavesOutRepeats() {
        filter.changed = "true";
        assertThat(ids(null)).containsExactly("b@4", "a@3", "a@1");
        filter.changed = "false";
        assertThat(ids(null)).containsExactly("a@2");
    }

    @Test
    void resultAndValidatorCombine() {
        filter.results = List.of("compliant");
        filter.validator = "SWIMA";
        assertThat(ids(null)).containsExactly("a@2", "a@1");
    }

    @Test
    void anUnknownValidatorIsRefusedWithTheKnownOnes() {
        filter.validator = "other";
        assertThatThrownBy(() -> ids(null)).isInstanceOf(Problem.class).hasMessageContaining("wsh, swima");
    }

    private List<String> ids(String endpoint) {
        return verdicts.verdicts(endpoint, filter, new Paging()).items().stream()
                .map(VerdictView::id)
                .toList();
    }
}

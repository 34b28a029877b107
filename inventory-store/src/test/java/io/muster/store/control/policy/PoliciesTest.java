package io.muster.store.control.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.runtime.internal.http.Problem;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PoliciesTest {
    private static final String ONE_RULE = "software: [{id: no-ftp, forbid: {name: ftpd}}]";
    private static final Instant TIME = Instant.parse("2026-03-01T09:30:00Z");

    private final Database database = TestDatabase.create();
    private final Policies policies = TestPolicies.reader(database);

    @Test
    void theDefaultsAreInForceUntilAVersionIsStored() {
        assertThat(database.read(policies::current)).isEqualTo(ActivePolicy.DEFAULTS);

        TestPolicies.store(database, ONE_RULE, TIME);

        ActivePolicy active = database.read(policies::current);
        assertThat(active.version()).isOne();
        assertThat(active.policy().software()).hasSize(1);
    }

    @Test
    void aVersionIsReadAsItWasStored() {
        PolicyInfo stored = new PolicyInfo(2, "bob", TIME, 1, 1L, ONE_RULE);
        database.run(sql -> Policies.insert(sql, stored, ONE_RULE));

        PolicyInfo read = database.read(sql -> Policies.require(sql, 2));

        assertThat(read).isEqualTo(stored);
        assertThatThrownBy(() -> database.read(sql -> Policies.require(sql, 3))).isInstanceOf(Problem.class);
    }

    @Test
    void theHistoryIsNewestFirstAndHasNoTexts() {
        IntStream.range(0, 4).forEach(i -> TestPolicies.store(database, ONE_RULE, TIME));

        List<PolicyInfo> page = database.read(sql -> Policies.before(sql, 4, 2));

        assertThat(page)
                .extracting(PolicyInfo::version, PolicyInfo::restoredFrom, PolicyInfo::text)
                .containsExactly(tuple(3L, null, null), tuple(2L, null, null));
    }
}

package io.muster.store.control.policy;

import io.muster.store.support.database.Database;
import java.time.Instant;

/** Policies that are stored and not published. */
public final class TestPolicies {
    private TestPolicies() {}

    /** Only for reading, which needs no outbox. */
    public static Policies reader(Database database) {
        return new Policies(database, null);
    }

    /** Stores the next version. */
    public static void store(Database database, String text, Instant setAt) {
        int rules = Draft.of(text).policy().software().size();
        database.run(sql -> Policies.insert(
                sql, new PolicyInfo(Policies.currentVersion(sql) + 1, "ann", setAt, rules, null, null), text));
    }
}

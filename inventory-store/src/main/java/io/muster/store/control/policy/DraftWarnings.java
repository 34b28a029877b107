package io.muster.store.control.policy;

import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.software.Fleet;
import io.muster.core.internal.software.PolicyWarnings;
import io.muster.schemas.Software;
import io.muster.store.control.advisories.Advisories;
import io.muster.store.ingest.fleet.FleetOutline;
import io.muster.store.support.database.Database;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Compares a policy with the stored fleet and advisories. */
@Singleton
final class DraftWarnings {
    private final Database database;
    private final FleetOutline outline;
    private final Advisories advisories;

    DraftWarnings(Database database, FleetOutline outline, Advisories advisories) {
        this.database = database;
        this.outline = outline;
        this.advisories = advisories;
    }

    List<String> of(Policy policy) {
        Predicate<Software> wanted = PolicyWarnings.concerns(policy).orElse(null);
        Fleet fleet = database.read(sql -> outline.read(sql, wanted));
        List<String> warnings = new ArrayList<>(PolicyWarnings.of(policy, fleet, Instant.now()));
        if (!policy.gracePeriods().isEmpty() && advisories.index().all().isEmpty()) {
            warnings.add("No advisories have been imported, so a vulnerable rule makes its endpoints unknown.");
        }
        return warnings;
    }
}

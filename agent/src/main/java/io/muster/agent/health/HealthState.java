package io.muster.agent.health;

import io.muster.protocol.wsh.AutomaticUpdates;
import io.muster.protocol.wsh.HealthClass;
import io.muster.protocol.wsh.Protection;
import io.muster.protocol.wsh.WshStatement;
import java.time.Instant;
import java.util.List;

/**
 * The machine's health as last examined.
 *
 * @param doubts why a class could not be found out, for the user
 */
record HealthState(
        Protection firewall,
        Protection scanner,
        AutomaticUpdates automaticUpdates,
        PendingUpdates securityUpdates,
        List<String> doubts) {

    /** It takes the one version that names no update source, since each of the three sources is Microsoft's. */
    WshStatement statement(int flag, Instant now) {
        return new WshStatement(
                flag,
                WshStatement.VISTA,
                firewall,
                scanner,
                scanner,
                automaticUpdates,
                securityUpdates.at(now),
                List.of());
    }

    /** One class in words that do not change with the clock. */
    String describe(HealthClass healthClass) {
        return switch (healthClass) {
            case FIREWALL -> firewall.describe(healthClass);
            case ANTIVIRUS, ANTISPYWARE -> scanner.describe(healthClass);
            case AUTOMATIC_UPDATES -> automaticUpdates.describe();
            case SECURITY_UPDATES -> securityUpdates.describe();
        };
    }
}

package io.muster.core.internal.policy;

import java.util.List;

/**
 * What endpoints must satisfy, with every default filled in.
 *
 * @param healthXp for Windows XP, which has its own policy and no antispyware class (ruling W14)
 */
public record Policy(HealthPolicy health, HealthPolicy healthXp, Enforcement enforcement, List<Rule> software) {
    public static final int MAX_BYTES = 1 << 20;
    public static final int MAX_RULES = 5000;
    public static final Policy DEFAULTS =
            new Policy(HealthPolicy.DEFAULTS, HealthPolicy.XP_DEFAULTS, Enforcement.DEFAULTS, List.of());

    public Policy {
        software = List.copyOf(software);
    }
}

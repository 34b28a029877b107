package io.muster.core.internal.policy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What endpoints must satisfy, with every default filled in.
 *
 * @param healthXp for Windows XP, which has its own policy and no antispyware class
 * @param freshness the first entry whose scope matches an endpoint gives its age
 */
public record Policy(
        HealthPolicy health,
        HealthPolicy healthXp,
        Enforcement enforcement,
        List<Rule> software,
        List<Freshness> freshness) {
    public static final int MAX_BYTES = 1 << 20;
    public static final int MAX_RULES = 5000;
    public static final Policy DEFAULTS =
            new Policy(HealthPolicy.DEFAULTS, HealthPolicy.XP_DEFAULTS, Enforcement.DEFAULTS, List.of(), List.of());

    public Policy {
        software = List.copyOf(software);
        freshness = List.copyOf(freshness);
    }

    /** Whether an exception expires after {@code from} and no later than {@code to}. */
    public boolean exceptionExpires(Instant from, Instant to) {
        return software.stream()
                .flatMap(rule -> rule.exceptions().stream())
                .anyMatch(exemption -> isWithin(exemption.expires(), from, to));
    }

    /** Whether probation ends after {@code from} and no later than {@code to}. */
    public boolean probationEnds(Instant from, Instant to) {
        Instant end = enforcement.probationUntil();
        return enforcement.mode() == Enforcement.Mode.PROBATION && end != null && isWithin(end, from, to);
    }

    /** The distinct grace periods of the {@code vulnerable} rules, zero among them. Empty if there is no such rule. */
    public Set<Duration> gracePeriods() {
        return software.stream()
                .flatMap(rule -> rule.condition().advisoryGrace().stream())
                .collect(Collectors.toSet());
    }

    private static boolean isWithin(Instant time, Instant from, Instant to) {
        return time.isAfter(from) && !time.isAfter(to);
    }
}

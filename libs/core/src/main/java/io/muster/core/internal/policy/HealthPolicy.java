package io.muster.core.internal.policy;

import java.time.Duration;

/** The eleven settings of [MS-WSH] section 3.3.1. */
public record HealthPolicy(
        boolean firewall,
        Protection antivirus,
        Protection antispyware,
        boolean automaticUpdates,
        SecurityUpdates securityUpdates) {

    /** [MS-WSH] section 3.3.3. */
    public static final HealthPolicy DEFAULTS = new HealthPolicy(
            true, new Protection(true, true), new Protection(true, true), true, SecurityUpdates.DEFAULTS);

    public static final HealthPolicy XP_DEFAULTS = new HealthPolicy(
            true, new Protection(true, true), new Protection(false, false), true, SecurityUpdates.DEFAULTS);

    /** What is asked of an antivirus or antispyware product. */
    public record Protection(boolean enabled, boolean upToDate) {}

    /** What is asked of security updates. The other settings count only when {@code enforce} is set. */
    public record SecurityUpdates(
            boolean enforce, UpdateSeverity minimumSeverity, Duration maxSyncAge, boolean windowsUpdate, boolean wsus) {
        public static final Duration LONGEST_SYNC_AGE = Duration.ofDays(3);
        public static final SecurityUpdates DEFAULTS =
                new SecurityUpdates(false, UpdateSeverity.IMPORTANT, Duration.ofHours(22), true, false);
    }

    /** Microsoft's ratings of an update, from least to most severe. */
    public enum UpdateSeverity {
        LOW,
        MODERATE,
        IMPORTANT,
        CRITICAL
    }
}

package io.muster.core.internal.policy;

import io.muster.core.internal.policy.HealthPolicy.Protection;
import io.muster.core.internal.policy.HealthPolicy.SecurityUpdates;
import io.muster.core.internal.policy.HealthPolicy.UpdateSeverity;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/** Reads the sections {@code health}, {@code healthXp} and {@code enforcement}. */
final class HealthReader {
    static final List<String> KEYS =
            List.of("firewall", "antivirus", "antispyware", "automaticUpdates", "securityUpdates");
    static final List<String> XP_KEYS = List.of("firewall", "antivirus", "automaticUpdates", "securityUpdates");
    static final List<String> PROTECTION_KEYS = List.of("enabled", "upToDate");
    static final List<String> UPDATE_KEYS =
            List.of("enforce", "minimumSeverity", "maxSyncAge", "windowsUpdate", "wsus");
    static final List<String> ENFORCEMENT_KEYS = List.of(
            "mode",
            "probationUntil",
            "autoRemediate",
            "helpUrl",
            "remediationServers",
            "withoutHealth",
            "requireHealth");

    // What fits in one RADIUS attribute of [MS-RNAP].
    private static final int MAX_IPV4_SERVERS = 61;
    private static final int MAX_IPV6_SERVERS = 15;

    private HealthReader() {}

    static HealthPolicy health(Section health, HealthPolicy defaults) {
        return new HealthPolicy(
                health.flag("firewall", defaults.firewall()),
                protection(health, "antivirus", defaults.antivirus()),
                protection(health, "antispyware", defaults.antispyware()),
                health.flag("automaticUpdates", defaults.automaticUpdates()),
                updates(health.section("securityUpdates", UPDATE_KEYS), defaults.securityUpdates()));
    }

    private static Protection protection(Section health, String key, Protection defaults) {
        if (health.hasText(key)) {
            boolean both = health.flag(key, true);
            return new Protection(both, both);
        }
        Section section = health.section(key, PROTECTION_KEYS);
        return new Protection(
                section.flag("enabled", defaults.enabled()), section.flag("upToDate", defaults.upToDate()));
    }

    private static SecurityUpdates updates(Section section, SecurityUpdates defaults) {
        Duration maxSyncAge = section.value("maxSyncAge", Values::duration).orElse(defaults.maxSyncAge());
        if (maxSyncAge.compareTo(SecurityUpdates.LONGEST_SYNC_AGE) > 0) {
            section.refuse("maxSyncAge", "is longer than PT72H, the most that [MS-WSH] allows");
        }
        return new SecurityUpdates(
                section.flag("enforce", defaults.enforce()),
                section.choice("minimumSeverity", UpdateSeverity.class).orElse(defaults.minimumSeverity()),
                maxSyncAge,
                section.flag("windowsUpdate", defaults.windowsUpdate()),
                section.flag("wsus", defaults.wsus()));
    }

    static Enforcement enforcement(Section section) {
        Enforcement defaults = Enforcement.DEFAULTS;
        Enforcement.Mode mode = section.choice("mode", Enforcement.Mode.class).orElse(defaults.mode());
        if (mode == Enforcement.Mode.PROBATION && !section.has("probationUntil")) {
            section.lacks("probationUntil, the time at which probation ends");
        }
        return new Enforcement(
                mode,
                section.value("probationUntil", Values::time).orElse(null),
                section.flag("autoRemediate", defaults.autoRemediate()),
                section.value("helpUrl", Values::url).orElse(null),
                servers(section),
                section.choice("withoutHealth", Enforcement.WithoutHealth.class).orElse(defaults.withoutHealth()),
                section.values("requireHealth", Values::glob));
    }

    private static List<InetAddress> servers(Section section) {
        List<InetAddress> servers = section.values("remediationServers", Values::address);
        long version4 = servers.stream().filter(Inet4Address.class::isInstance).count();
        if (version4 > MAX_IPV4_SERVERS || servers.size() - version4 > MAX_IPV6_SERVERS) {
            section.refuse(
                    "remediationServers",
                    "RADIUS can carry at most " + MAX_IPV4_SERVERS + " IPv4 and " + MAX_IPV6_SERVERS + " IPv6 servers");
        }
        return servers;
    }
}

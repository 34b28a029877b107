package io.muster.core.internal.policy;

import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What happens to a client that fails the health policy. None of it changes a verdict's result.
 *
 * @param probationUntil present when the mode is {@link Mode#PROBATION}
 * @param requireHealth PT-TLS endpoints whose silence about their health is {@code unknown}
 */
public record Enforcement(
        Mode mode,
        @Nullable Instant probationUntil,
        boolean autoRemediate,
        @Nullable String helpUrl,
        List<InetAddress> remediationServers,
        WithoutHealth withoutHealth,
        List<Glob> requireHealth) {

    public static final Enforcement DEFAULTS =
            new Enforcement(Mode.RESTRICT, null, false, null, List.of(), WithoutHealth.RESTRICT, List.of());

    public Enforcement {
        remediationServers = List.copyOf(remediationServers);
        requireHealth = List.copyOf(requireHealth);
    }

    public boolean requiresHealth(String endpointId) {
        return Glob.anyMatches(requireHealth, endpointId);
    }

    /** The access that an unhealthy client gets. */
    public enum Mode {
        RESTRICT,
        PROBATION,
        REPORT
    }

    /** The access of a client that sends no SoH, or one with no WSH entry. */
    public enum WithoutHealth {
        RESTRICT,
        ALLOW,
        REJECT
    }
}

package io.muster.core.internal.health;

import io.muster.core.internal.policy.Enforcement;
import io.muster.protocol.soh.FileTime;
import io.muster.protocol.soh.SystemAttribute.QuarantineState;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Access;
import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What enforcement makes of a result: the access that the client gets, and the help that comes with it.
 *
 * @param refused RADIUS is to reject the request
 * @param remediate the f bit
 * @param helpUrl empty when there is none
 */
public record Admission(
        Access access,
        boolean refused,
        @Nullable Instant probationEnd,
        boolean remediate,
        String helpUrl,
        List<InetAddress> remediationServers) {
    static final Admission FULL = new Admission(Access.ALLOWED, false, null, false, "", List.of());
    static final Admission RESTRICTED = new Admission(Access.RESTRICTED, false, null, false, "", List.of());
    static final Admission REFUSED = new Admission(Access.RESTRICTED, true, null, false, "", List.of());

    static Admission of(Result result, boolean relayed, Enforcement enforcement, Instant now) {
        return switch (result) {
            case COMPLIANT -> FULL;
            case NONCOMPLIANT -> byMode(enforcement, now);
            case UNKNOWN -> relayed ? withoutHealth(enforcement) : byMode(enforcement, now);
            // No mode admits a statement that could not be read.
            case ERROR -> unhealthy(Access.RESTRICTED, null, enforcement);
        };
    }

    private static Admission withoutHealth(Enforcement enforcement) {
        return switch (enforcement.withoutHealth()) {
            case RESTRICT -> unhealthy(Access.RESTRICTED, null, enforcement);
            case ALLOW -> FULL;
            case REJECT -> REFUSED;
        };
    }

    private static Admission byMode(Enforcement enforcement, Instant now) {
        Instant until = enforcement.probationUntil();
        if (enforcement.mode() == Enforcement.Mode.PROBATION && until != null && now.isBefore(until)) {
            return unhealthy(Access.PROBATION, until, enforcement);
        }
        boolean reportOnly = enforcement.mode() == Enforcement.Mode.REPORT;
        return unhealthy(reportOnly ? Access.ALLOWED : Access.RESTRICTED, null, enforcement);
    }

    private static Admission unhealthy(Access access, @Nullable Instant probationEnd, Enforcement enforcement) {
        return new Admission(
                access,
                false,
                probationEnd,
                enforcement.autoRemediate(),
                Objects.requireNonNullElse(enforcement.helpUrl(), ""),
                access == Access.ALLOWED ? List.of() : enforcement.remediationServers());
    }

    /** Whether the quarantine state says more than PB-TNC's access recommendation can. */
    boolean hasDetails() {
        return remediate || probationEnd != null || !helpUrl.isEmpty();
    }

    QuarantineState quarantineState() {
        int state = switch (access) {
            case ALLOWED -> QuarantineState.NOT_RESTRICTED;
            case PROBATION -> QuarantineState.PROBATION;
            case RESTRICTED -> QuarantineState.RESTRICTED;
        };
        return new QuarantineState(
                state, remediate, 0, probationEnd == null ? FileTime.NONE : FileTime.of(probationEnd), helpUrl);
    }

    String words() {
        if (probationEnd != null) {
            return "probation until " + probationEnd;
        }
        return refused ? "refused" : access.name().toLowerCase(Locale.ROOT);
    }
}

package io.muster.core.internal.policy;

import java.time.Instant;
import java.util.List;

/**
 * An entry of a rule's {@code exceptions}: until it expires, the rule does not count against the endpoints in scope.
 *
 * @param advisories if not empty, only advisories with one of these IDs or CVEs are excepted; in upper case
 */
public record Exemption(Scope scope, List<Glob> advisories, String reason, Instant expires) {

    public Exemption {
        advisories = List.copyOf(advisories);
    }
}

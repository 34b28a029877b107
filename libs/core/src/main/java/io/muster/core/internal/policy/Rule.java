package io.muster.core.internal.policy;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One entry of the policy's {@code software} list. */
public record Rule(
        String id,
        Condition condition,
        Scope scope,
        Mode mode,
        @Nullable String remediation,
        List<Exemption> exceptions) {

    public Rule {
        exceptions = List.copyOf(exceptions);
    }

    /** Whether a rule's findings count towards the result. */
    public enum Mode {
        ENFORCE,
        AUDIT
    }
}

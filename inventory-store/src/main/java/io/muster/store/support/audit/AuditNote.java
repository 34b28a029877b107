package io.muster.store.support.audit;

import jakarta.enterprise.context.RequestScoped;
import org.jspecify.annotations.Nullable;

/** What a route adds to its entry in the audit log, where the path does not say what changed. Never a secret. */
@RequestScoped
public class AuditNote {
    private @Nullable String detail;

    public void set(String detail) {
        this.detail = detail;
    }

    @Nullable
    String detail() {
        return detail;
    }
}

package io.muster.core.internal.advisory;

import io.muster.schemas.internal.Advisory;
import org.jspecify.annotations.Nullable;

/** An advisory's entry that a version falls under. */
record Hit(Entry entry, Installed.Comparison comparison) {
    Advisory advisory() {
        return entry.advisory();
    }

    @Nullable
    String fixed() {
        return comparison.fixed();
    }

    boolean isPaid() {
        return entry.affected().getSubscription().isPresent();
    }
}

package io.muster.core.internal.advisory;

import io.muster.schemas.internal.Advisory;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What one OSV record says. Of two with one ID, the one modified later counts.
 *
 * @param advisory null when it is withdrawn, or says nothing that Muster can use
 */
public record OsvRecord(
        String id,
        Instant modified,
        boolean withdrawn,
        @Nullable Advisory advisory) {}

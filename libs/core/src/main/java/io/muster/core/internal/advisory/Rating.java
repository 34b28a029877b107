package io.muster.core.internal.advisory;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * What is known of how grave a vulnerability is.
 *
 * @param complete false when the advisory, or one of the CVEs that it fixes, is unrated, so that it may be graver
 */
public record Rating(@Nullable Severity severity, boolean complete) {
    static final Rating UNRATED = new Rating(null, false);

    public static final Comparator<Rating> WORST_FIRST =
            Comparator.comparing(Rating::severity, Comparator.nullsLast(Comparator.reverseOrder()));

    public boolean isAtLeast(Severity threshold) {
        return severity != null && severity.compareTo(threshold) >= 0;
    }

    public String word() {
        return severity == null ? "unrated" : severity.word();
    }
}

package io.muster.core.internal.advisory;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The advisories whose versions can be compared with a build's. A distribution's fix says nothing of a build that was
 * numbered by someone else.
 *
 * @param doubt why they may not be all that apply, or null
 */
record VersionLine(List<Entry> entries, @Nullable String doubt) {
    static VersionLine of(List<Entry> entries) {
        return new VersionLine(entries, null);
    }

    static VersionLine none(String doubt) {
        return new VersionLine(List.of(), doubt);
    }
}

package io.muster.core.internal.advisory;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the advisories of a release say of one build.
 *
 * @param gap why the build was not checked, or not for certain; null if it was
 * @param vulnerabilities without their software
 */
record Match(@Nullable Gap gap, List<Vulnerability> vulnerabilities) {
    static Match of(Gap gap) {
        return new Match(gap, List.of());
    }
}

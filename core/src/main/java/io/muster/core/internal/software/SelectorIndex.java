package io.muster.core.internal.software;

import io.muster.core.internal.policy.Condition.Selector;
import io.muster.core.internal.policy.Glob;
import io.muster.schemas.Software;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The globs of a policy's selectors, indexed for each of the two fields that they apply to. */
record SelectorIndex(GlobIndex names, GlobIndex identifiers) {

    SelectorIndex(List<Selector> selectors) {
        this(index(selectors, Selector::name), index(selectors, Selector::softwareId));
    }

    /** False if no selector can match this software or be left in doubt by it. */
    boolean concerns(Software software) {
        return software.getName().map(names::mayMatch).orElse(!names.isEmpty())
                || identifiers.mayMatch(software.getSoftwareId());
    }

    private static GlobIndex index(List<Selector> selectors, Function<Selector, @Nullable Glob> field) {
        return new GlobIndex(selectors.stream()
                .map(field)
                .filter(Objects::nonNull)
                .distinct()
                .toList());
    }
}

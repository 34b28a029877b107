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

    /**
     * The keywords in one piece of software.
     *
     * @param ofConcern false if no selector can match it or be left in doubt by it
     */
    record Keywords(boolean ofConcern, List<String> inName, List<String> inIdentifier) {
        static final Keywords NONE = new Keywords(false, List.of(), List.of());
    }

    Keywords scan(Software software) {
        List<String> inName = software.getName().map(names::scan).orElse(List.of());
        List<String> inIdentifier = identifiers.scan(software.getSoftwareId());
        boolean inDoubt = software.getName().isEmpty() && !names.isEmpty();
        return inDoubt || !inName.isEmpty() || !inIdentifier.isEmpty()
                ? new Keywords(true, inName, inIdentifier)
                : Keywords.NONE;
    }

    private static GlobIndex index(List<Selector> selectors, Function<Selector, @Nullable Glob> field) {
        return new GlobIndex(selectors.stream()
                .map(field)
                .filter(Objects::nonNull)
                .distinct()
                .toList());
    }
}

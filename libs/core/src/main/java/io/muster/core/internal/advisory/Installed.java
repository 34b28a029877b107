package io.muster.core.internal.advisory;

import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.internal.AffectedPackage;
import io.muster.schemas.internal.AffectedRange;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An installed version, ready to be compared with an advisory's.
 *
 * @param epochKnown if false, epochs are left out on both sides, since a missing one would pass for 0
 */
record Installed(String version, VersionOrder order, boolean epochKnown) {

    /** Why a version is affected, such as {@code 1.2 < 1.3}, and the version that ends that. */
    record Comparison(String text, @Nullable String fixed) {}

    Optional<Comparison> against(AffectedPackage affected) {
        Comparison found = null;
        for (AffectedRange range : affected.getRanges()) {
            if ((found == null || found.fixed() == null) && isIn(range)) {
                found = new Comparison(describe(range), range.getFixed().orElse(null));
            }
        }
        if (found == null && affected.getVersions().stream().anyMatch(listed -> compareTo(listed) == 0)) {
            found = new Comparison(version + " is listed as affected", null);
        }
        return Optional.ofNullable(found);
    }

    boolean isIn(AffectedRange range) {
        return range.getIntroduced().map(bound -> compareTo(bound) >= 0).orElse(true)
                && range.getFixed()
                        .or(range::getLimit)
                        .map(bound -> compareTo(bound) < 0)
                        .orElse(true)
                && range.getLastAffected().map(bound -> compareTo(bound) <= 0).orElse(true);
    }

    private String describe(AffectedRange range) {
        String lower = range.getIntroduced().map(bound -> shown(bound) + " <= ").orElse("");
        String upper = range.getFixed()
                .or(range::getLimit)
                .map(bound -> " < " + shown(bound))
                .or(() -> range.getLastAffected().map(bound -> " <= " + shown(bound)))
                .orElse(lower.isEmpty() ? ", as every version is affected" : "");
        return lower + shown(version) + upper;
    }

    private int compareTo(String bound) {
        return order.compare(shown(version), shown(bound));
    }

    private String shown(String text) {
        return epochKnown ? text : VersionOrder.withoutEpoch(text);
    }
}

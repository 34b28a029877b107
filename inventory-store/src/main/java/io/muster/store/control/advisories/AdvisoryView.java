package io.muster.store.control.advisories;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.muster.core.internal.advisory.Rating;
import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.AffectedPackage;
import io.muster.schemas.internal.AffectedRange;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An advisory as the API shows it.
 *
 * @param affected left out of lists
 */
public record AdvisoryView(
        String id,
        List<String> aliases,
        String summary,
        String severity,
        @Nullable Double score,
        Instant published,
        Instant modified,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<AffectedView> affected) {

    /** What it says of one package in one release. The versions are those that lie in none of the ranges. */
    public record AffectedView(
            String release,
            @JsonProperty("package") String packageName,
            @Nullable String severity,
            @Nullable String variant,
            @Nullable String subscription,
            List<RangeView> ranges,
            List<String> versions) {}

    /** From {@code introduced}, or from the first version, up to the one bound that is set, if any is. */
    public record RangeView(
            @Nullable String introduced,
            @Nullable String fixed,
            @Nullable String lastAffected,
            @Nullable String limit) {}

    static AdvisoryView of(Advisory advisory, Rating rating, boolean withPackages) {
        return new AdvisoryView(
                advisory.getId(),
                advisory.getAliases(),
                advisory.getSummary(),
                rating.word(),
                advisory.getScore().orElse(null),
                advisory.getPublished(),
                advisory.getModified(),
                withPackages
                        ? advisory.getAffected().stream()
                                .map(AdvisoryView::affected)
                                .toList()
                        : null);
    }

    private static AffectedView affected(AffectedPackage affected) {
        return new AffectedView(
                affected.getRelease(),
                affected.getName(),
                affected.getSeverity().orElse(null),
                affected.getVariant().orElse(null),
                affected.getSubscription().orElse(null),
                affected.getRanges().stream().map(AdvisoryView::range).toList(),
                affected.getVersions());
    }

    private static RangeView range(AffectedRange range) {
        return new RangeView(
                range.getIntroduced().orElse(null),
                range.getFixed().orElse(null),
                range.getLastAffected().orElse(null),
                range.getLimit().orElse(null));
    }
}

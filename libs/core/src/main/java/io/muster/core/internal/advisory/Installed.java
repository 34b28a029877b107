package io.muster.core.internal.advisory;

import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.internal.AffectedPackage;
import io.muster.schemas.internal.AffectedRange;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An installed version, ready to be compared with an advisory's. */
record Installed(String version, VersionOrder order, Precision precision) {
    /** How the two sides are made comparable. */
    enum Precision {
        EXACT,
        /** The epoch is not known, and a missing one would pass for 0. */
        WITHOUT_EPOCH,
        /** The advisory has only the last digit of its epoch, as Rocky's export does. */
        CUT_EPOCH,
        /** Only the start of the version is known, as that of a kernel which is no longer installed. */
        PREFIX
    }

    /** Why a version is affected, such as {@code 1.2 < 1.3}, and the version that ends that. */
    record Comparison(String text, @Nullable String fixed) {}

    /** A version's epoch, which is 0 where it has none. */
    static long epochOf(String version) {
        int digits = version.length() - VersionOrder.withoutEpoch(version).length() - 1;
        return digits < 1 ? 0 : digits > 18 ? Long.MAX_VALUE : Long.parseLong(version, 0, digits, 10);
    }

    Installed with(Precision other) {
        return new Installed(version, order, other);
    }

    Optional<Comparison> against(AffectedPackage affected) {
        Comparison found = null;
        for (AffectedRange range : affected.getRanges()) {
            if ((found == null || found.fixed() == null) && isIn(range)) {
                found = new Comparison(
                        describe(range), range.getFixed().map(this::restored).orElse(null));
            }
        }
        if (found == null && affected.getVersions().stream().anyMatch(listed -> compareTo(listed) == 0)) {
            found = new Comparison(version + " is listed as affected", null);
        }
        return Optional.ofNullable(found);
    }

    boolean isIn(AffectedRange range) {
        return range.getIntroduced().map(this::isAtLeast).orElse(true)
                && range.getFixed()
                        .or(range::getLimit)
                        .map(bound -> compareTo(bound) < 0)
                        .orElse(true)
                && range.getLastAffected().map(bound -> compareTo(bound) <= 0).orElse(true);
    }

    boolean isAtLeast(String bound) {
        return compareTo(bound) >= 0;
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
        String own = shown(version);
        String other = shown(bound);
        return precision == Precision.PREFIX && other.startsWith(own + ".") ? 0 : order.compare(own, other);
    }

    private String shown(String text) {
        return switch (precision) {
            case EXACT -> text;
            case CUT_EPOCH -> restored(text);
            case WITHOUT_EPOCH, PREFIX -> VersionOrder.withoutEpoch(text);
        };
    }

    /** Gives an epoch that was cut the leading digits of the installed one. */
    private String restored(String bound) {
        long tens = epochOf(version) / 10;
        return precision == Precision.CUT_EPOCH && tens > 0 && epochOf(bound) < 10
                ? (tens * 10 + epochOf(bound)) + ":" + VersionOrder.withoutEpoch(bound)
                : bound;
    }
}

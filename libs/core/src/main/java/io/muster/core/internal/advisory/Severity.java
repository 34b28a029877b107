package io.muster.core.internal.advisory;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How grave an advisory is, on one scale for all distributions, from least to most. */
public enum Severity {
    NEGLIGIBLE,
    LOW,
    MEDIUM,
    HIGH,
    CRITICAL;

    /** The severity that a distribution means by a word, or null for one such as "not yet assigned". */
    public static @Nullable Severity named(String word) {
        // Debian marks a provisional urgency with stars.
        return switch (word.replace("*", "").strip().toLowerCase(Locale.ROOT)) {
            case "negligible", "unimportant" -> NEGLIGIBLE;
            case "low" -> LOW;
            case "medium", "moderate" -> MEDIUM;
            case "high", "important" -> HIGH;
            case "critical" -> CRITICAL;
            default -> null;
        };
    }

    /** The qualitative rating of a CVSS base score. */
    static Severity ofScore(double score) {
        if (score >= 7) {
            return score >= 9 ? CRITICAL : HIGH;
        }
        if (score >= 4) {
            return MEDIUM;
        }
        return score > 0 ? LOW : NEGLIGIBLE;
    }

    /** The word used in policies, findings and the API. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}

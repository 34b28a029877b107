package io.muster.e2e.upgrade;

import java.util.List;

/** The wrong answers of a release that main corrects, as {@link Answers} words them. docs/upgrading.md has each. */
final class Corrections {
    private static final String EVERY_PACKAGE = "Every package was checked against the advisories for Debian 12.";
    private static final String NO_INVENTORY = "The endpoint has reported no inventory.";

    private Corrections() {}

    static List<String> of(Installation site) {
        if (!site.release.version().equals("0.1.0")) {
            return List.of();
        }
        return List.of(
                "/advisories: /items/0/severity was \"unrated\" and is \"high\"",
                "/advisories/" + Installation.ADVISORY + ": /severity was \"unrated\" and is \"high\"",
                explanation(site.web.name(), EVERY_PACKAGE, checked(0, 3)),
                explanation(site.db.name(), EVERY_PACKAGE, checked(1, 3)),
                explanation(site.revoked.name(), EVERY_PACKAGE, checked(0, 1)),
                explanation("soh%3Apc", NO_INVENTORY, NO_INVENTORY + " Run a software collector on it."),
                // The release left the revoked endpoint compliant, so main has it judged again.
                "/policy/status: /awaitingVerdict was 1 and is 2");
    }

    private static String explanation(String endpoint, String before, String after) {
        return "/endpoints/%s/vulnerabilities: /explanation was \"%s\" and is \"%s\""
                .formatted(endpoint, before, after);
    }

    private static String checked(int checked, int total) {
        return "Checked %d of %d packages against the advisories for Debian 12. No advisory names %d of the %d."
                .formatted(checked, total, total - checked, total);
    }
}

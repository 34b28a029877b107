package io.muster.core.internal.advisory;

import io.muster.schemas.Software;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The vulnerabilities of one endpoint, in no order, and how far their absence can be trusted.
 *
 * @param explanation the coverage in words
 * @param doubt why vulnerabilities cannot be ruled out, or null if they can
 * @param checked how many records were compared with advisories
 * @param unchecked the others, in no order; empty where the system as a whole could not be checked
 */
public record Exposure(
        List<Vulnerability> vulnerabilities,
        Coverage coverage,
        String explanation,
        @Nullable Doubt doubt,
        int checked,
        List<Unchecked> unchecked) {

    public Exposure {
        vulnerabilities = List.copyOf(vulnerabilities);
    }

    /** For a system on which nothing can be ruled out, with what is known of it all the same. */
    public static Exposure uncovered(Doubt doubt, List<Vulnerability> known) {
        return new Exposure(known, Coverage.NONE, doubt.cause() + " " + doubt.remedy(), doubt, 0, List.of());
    }

    public List<Vulnerability> worstFirst() {
        return vulnerabilities.stream().sorted(Vulnerability.WORST_FIRST).toList();
    }

    /** How much of an endpoint's software could be checked. */
    public enum Coverage {
        FULL,
        PARTIAL,
        NONE
    }

    /** A cause and what to do about it, in whole sentences. */
    public record Doubt(String cause, String remedy) {}

    /**
     * Software that was not checked.
     *
     * @param softwareId null for a kernel that runs and is not installed
     */
    public record Unchecked(
            @Nullable String softwareId,
            @Nullable String name,
            @Nullable String version,
            Gap gap) {

        /** Those in doubt first. */
        public static final Comparator<Unchecked> GRAVEST_FIRST = Comparator.comparing(
                        (Unchecked each) -> each.gap().kind())
                .thenComparing(each -> Objects.requireNonNullElse(each.softwareId(), ""));

        static Unchecked of(Software item, Gap gap) {
            return new Unchecked(
                    item.getSoftwareId(),
                    item.getName().orElse(null),
                    item.getVersion().orElse(null),
                    gap);
        }
    }
}

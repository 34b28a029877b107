package io.muster.core.internal.advisory;

import java.util.List;

/**
 * The advisories that apply to one endpoint, in no order, and how far their absence can be trusted.
 *
 * @param explanation the coverage in a sentence
 */
public record Exposure(List<Vulnerability> vulnerabilities, Coverage coverage, String explanation) {
    public Exposure {
        vulnerabilities = List.copyOf(vulnerabilities);
    }

    public List<Vulnerability> worstFirst() {
        return vulnerabilities.stream().sorted(Vulnerability.WORST_FIRST).toList();
    }

    /** How many of the operating system's packages could be checked. */
    public enum Coverage {
        FULL,
        PARTIAL,
        NONE
    }
}

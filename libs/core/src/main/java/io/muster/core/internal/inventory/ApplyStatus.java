package io.muster.core.internal.inventory;

/** What a report did to an inventory. */
public enum ApplyStatus {
    /** The endpoint's first snapshot. Its records are added, but none counts as a change. */
    BASELINE,
    /** The report is in. It may have changed no record. */
    APPLIED,
    /** The report, or a later one, was applied before. Nothing changed. */
    REPEAT,
    /** The report does not follow on from the inventory. Nothing changed; a snapshot will mend it. */
    OUT_OF_SYNC,
    /** The endpoint was deleted. */
    FORGOTTEN
}

package io.muster.schemas;

/** The topics that downstream consumers may read. Each is keyed by endpoint ID. */
public final class Topics {
    public static final Topic<Verdict> VERDICTS = Topic.of("muster.verdicts", Verdict.class);

    /** A large report travels in {@link Parts}. */
    public static final Topic<InventoryReport> REPORTS = Topic.of("muster.inventory.reports", InventoryReport.class);

    public static final Topic<DeadLetter> DEAD_LETTERS = Topic.of("muster.dead-letters", DeadLetter.class);

    private Topics() {}
}

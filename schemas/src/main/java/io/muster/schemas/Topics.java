package io.muster.schemas;

/** The topics that downstream consumers may read. Each is keyed by endpoint ID. */
public final class Topics {
    public static final Topic<Verdict> VERDICTS = Topic.of("muster.verdicts", Verdict.class);

    /** A large report travels in {@link Parts}. */
    public static final Topic<InventoryReport> REPORTS = Topic.of("muster.inventory.reports", InventoryReport.class);

    /** Every change to every endpoint. It is written in transactions: read it with {@code read_committed}. */
    public static final Topic<ChangeEvent> CHANGES = Topic.of("muster.inventory.changes", ChangeEvent.class);

    public static final Topic<DeadLetter> DEAD_LETTERS = Topic.of("muster.dead-letters", DeadLetter.class);

    private Topics() {}

    /** A subscription's share of {@link #CHANGES}. The codec fits only if the subscription's format is Avro. */
    public static Topic<ChangeEvent> subscriber(String name) {
        return Topic.of("muster.subscriber." + name, ChangeEvent.class);
    }
}

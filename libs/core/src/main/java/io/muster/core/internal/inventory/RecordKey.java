package io.muster.core.internal.inventory;

import io.muster.schemas.SoftwareRecord;
import java.util.Comparator;

/** What tells one record of an endpoint from another. The record ID is not enough: strongSwan's are often all 0. */
public record RecordKey(String softwareId, long recordId, String locator) implements Comparable<RecordKey> {
    private static final Comparator<RecordKey> ORDER = Comparator.comparing(RecordKey::softwareId)
            .thenComparingLong(RecordKey::recordId)
            .thenComparing(RecordKey::locator);

    public static RecordKey of(SoftwareRecord record) {
        return new RecordKey(record.getSoftware().getSoftwareId(), record.getRecordId(), record.getLocator());
    }

    /** The order of their keys, without making them. */
    static int compare(SoftwareRecord left, SoftwareRecord right) {
        int order =
                left.getSoftware().getSoftwareId().compareTo(right.getSoftware().getSoftwareId());
        return order != 0 ? order : of(left).compareTo(of(right));
    }

    @Override
    public int compareTo(RecordKey other) {
        return ORDER.compare(this, other);
    }
}

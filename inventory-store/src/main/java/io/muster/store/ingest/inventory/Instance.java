package io.muster.store.ingest.inventory;

import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A {@link SoftwareRecord} as it is stored: its software stands as a number in the catalog. */
record Instance(int software, long recordId, int sourceId, String locator) {

    static Instance of(SoftwareRecord item, Map<Software, Integer> numbers) {
        int software = Objects.requireNonNull(numbers.get(item.getSoftware()));
        return new Instance(software, item.getRecordId(), item.getSourceId(), item.getLocator());
    }

    static List<Instance> of(List<SoftwareRecord> items, Map<Software, Integer> numbers) {
        return items.stream().map(item -> of(item, numbers)).toList();
    }

    /** Those of this software. */
    static List<Instance> among(List<Instance> instances, BitSet numbers) {
        return instances.stream().filter(each -> numbers.get(each.software)).toList();
    }

    SoftwareRecord resolve(Map<Integer, Software> catalog) {
        return new SoftwareRecord(Objects.requireNonNull(catalog.get(software)), recordId, sourceId, locator);
    }
}

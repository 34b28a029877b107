package io.muster.core.internal.inventory;

import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list of records in the order of their {@link RecordKey}, kept as columns. A record takes ten bytes
 * besides its software, which a fleet shares, so a validator can hold every connected endpoint's inventory.
 */
final class Records extends AbstractList<SoftwareRecord> implements RandomAccess, MemoizedFilter {
    static final Records NONE = new Records(0, false);

    private static final int BYTES_EACH = 10;
    private static final int BYTES_OF_A_STRING = 48;
    private static final byte UNTESTED = 0;
    private static final byte PASSES = 1;
    private static final byte FAILS = 2;

    private final Software[] software;
    private final int[] recordIds;
    private final byte[] sourceIds;
    /** Of length 0 when no record has a locator, as is usual. */
    private final String[] locators;

    /** The results of the last filter, by record. No caller can see it change. */
    private final byte[] filterResults;

    private @Nullable Object filterKey;

    private Records(int size, boolean located) {
        filterResults = new byte[size];
        software = new Software[size];
        recordIds = new int[size];
        sourceIds = new byte[size];
        locators = new String[located ? size : 0];
    }

    /** Of several records with one key, the last counts. */
    static Records of(Collection<SoftwareRecord> records) {
        SoftwareRecord[] sorted = records.toArray(SoftwareRecord[]::new);
        Arrays.sort(sorted, RecordKey::compare);
        int distinct = 0;
        for (int i = 0; i < sorted.length; i++) {
            if (i + 1 == sorted.length || RecordKey.compare(sorted[i], sorted[i + 1]) != 0) {
                sorted[distinct++] = sorted[i];
            }
        }
        Records columns = new Records(distinct, records.stream().anyMatch(Records::isLocated));
        for (int i = 0; i < distinct; i++) {
            columns.write(i, sorted[i]);
        }
        return columns;
    }

    @Override
    public int size() {
        return software.length;
    }

    @Override
    public SoftwareRecord get(int index) {
        return new SoftwareRecord(
                software[index],
                Integer.toUnsignedLong(recordIds[index]),
                Byte.toUnsignedInt(sourceIds[index]),
                locators.length == 0 ? "" : locators[index]);
    }

    @Override
    public synchronized List<Software> filter(Object key, Predicate<Software> test) {
        if (!key.equals(filterKey)) {
            Arrays.fill(filterResults, UNTESTED);
            filterKey = key;
        }
        List<Software> passing = new ArrayList<>();
        for (int i = 0; i < filterResults.length; i++) {
            if (filterResults[i] == UNTESTED) {
                filterResults[i] = test.test(software[i]) ? PASSES : FAILS;
            }
            if (filterResults[i] == PASSES) {
                passing.add(software[i]);
            }
        }
        return passing;
    }

    int countWithRecordId(int recordId) {
        int count = 0;
        for (int each : recordIds) {
            count += each == recordId ? 1 : 0;
        }
        return count;
    }

    List<SoftwareRecord> of(String softwareId) {
        return subList(bound(softwareId, false), bound(softwareId, true));
    }

    /** With all the records of some identifiers replaced. Each replacement is in order. */
    synchronized Records replacing(SortedMap<String, Collection<SoftwareRecord>> replacements) {
        int size = size();
        boolean located = locators.length > 0;
        for (Map.Entry<String, Collection<SoftwareRecord>> group : replacements.entrySet()) {
            size += group.getValue().size() - of(group.getKey()).size();
            located = located || group.getValue().stream().anyMatch(Records::isLocated);
        }
        Records merged = new Records(size, located);
        int from = 0;
        int to = 0;
        for (Map.Entry<String, Collection<SoftwareRecord>> group : replacements.entrySet()) {
            to += copy(from, bound(group.getKey(), false), merged, to);
            for (SoftwareRecord record : group.getValue()) {
                merged.write(to++, record);
            }
            from = bound(group.getKey(), true);
        }
        copy(from, size(), merged, to);
        return merged;
    }

    /** The function must return equal software. */
    synchronized Records sharing(UnaryOperator<Software> share) {
        Records shared = new Records(size(), locators.length > 0);
        copy(0, size(), shared, 0);
        Arrays.setAll(shared.software, i -> share.apply(software[i]));
        return shared;
    }

    /** About how many bytes of memory it takes, without its software. */
    long footprint() {
        long bytes = (long) BYTES_EACH * size() + (long) Integer.BYTES * locators.length;
        for (String locator : locators) {
            bytes += locator.isEmpty() ? 0 : BYTES_OF_A_STRING + locator.length();
        }
        return bytes;
    }

    /** The index of an identifier's first record, or the one after its last. */
    private int bound(String softwareId, boolean after) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            int order = software[middle].getSoftwareId().compareTo(softwareId);
            if (order < 0 || (after && order == 0)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private int copy(int from, int end, Records target, int to) {
        int count = end - from;
        target.filterKey = filterKey;
        System.arraycopy(filterResults, from, target.filterResults, to, count);
        System.arraycopy(software, from, target.software, to, count);
        System.arraycopy(recordIds, from, target.recordIds, to, count);
        System.arraycopy(sourceIds, from, target.sourceIds, to, count);
        if (locators.length > 0) {
            System.arraycopy(locators, from, target.locators, to, count);
        } else if (target.locators.length > 0) {
            Arrays.fill(target.locators, to, to + count, "");
        }
        return count;
    }

    private void write(int index, SoftwareRecord record) {
        if (record.getRecordId() >>> Integer.SIZE != 0 || record.getSourceId() >>> Byte.SIZE != 0) {
            throw new IllegalArgumentException("A record ID has 32 bits and a source ID 8, but they are "
                    + record.getRecordId() + " and " + record.getSourceId());
        }
        software[index] = record.getSoftware();
        recordIds[index] = (int) record.getRecordId();
        sourceIds[index] = (byte) record.getSourceId();
        if (locators.length > 0) {
            locators[index] = record.getLocator();
        }
    }

    private static boolean isLocated(SoftwareRecord record) {
        return !record.getLocator().isEmpty();
    }
}

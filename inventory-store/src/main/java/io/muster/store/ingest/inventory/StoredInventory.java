package io.muster.store.ingest.inventory;

import io.muster.store.support.database.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * An inventory as it was last packed whole, and what has changed since. A push rewrites only the latter, until there
 * is enough of it to pack the whole again.
 */
final class StoredInventory {
    static final StoredInventory NONE = new StoredInventory(Packing.pack(Instances.NONE), Edits.NONE, 0, true);

    /** What {@link #read} needs. */
    static final String COLUMNS = "records, edits, record_count";

    static final int MOST_EDITS = 64;

    /** As bytes, since a batch holds hundreds of inventories and changes little of each. */
    private final byte[] packed;

    private final Edits edits;
    private final int size;
    private final boolean repacked;

    /**
     * Instances that stand in for packed ones.
     *
     * @param software the numbers whose packed instances no longer count, in ascending order
     */
    record Edits(List<Integer> software, List<Instance> instances) {
        static final Edits NONE = new Edits(List.of(), List.of());

        BitSet numbers() {
            BitSet numbers = new BitSet();
            software.forEach(numbers::set);
            return numbers;
        }
    }

    private StoredInventory(byte[] packed, Edits edits, int size, boolean repacked) {
        this.packed = packed;
        this.edits = edits;
        this.size = size;
        this.repacked = repacked;
    }

    static StoredInventory read(Row row) {
        return of(row.bytes("records"), row.bytes("edits"), row.integer("record_count"));
    }

    static StoredInventory of(byte[] records, byte[] edits, int size) {
        return new StoredInventory(records, Packing.edits(edits), size, false);
    }

    int size() {
        return size;
    }

    /** No bytes when the stored ones still hold. */
    byte[] recordsToWrite() {
        return repacked ? packed : new byte[0];
    }

    byte[] editsToWrite() {
        return Packing.pack(edits);
    }

    /** In the order of their software. */
    Instances all() {
        Instances unpacked = Packing.inventory(packed);
        return edits.software().isEmpty() ? unpacked : unpacked.replacing(edits.numbers(), edits.instances());
    }

    /** Those of this software. */
    List<Instance> among(BitSet numbers) {
        BitSet edited = edits.numbers();
        List<Instance> found = Packing.inventory(packed).among(numbers);
        found.removeIf(instance -> edited.get(instance.software()));
        found.addAll(Instance.among(edits.instances(), numbers));
        return found;
    }

    /** With all the instances of some software replaced by others, which makes this many more. */
    StoredInventory replacing(BitSet numbers, List<Instance> others, int growth) {
        List<Instance> instances = new ArrayList<>(edits.instances());
        instances.removeIf(instance -> numbers.get(instance.software()));
        instances.addAll(others);
        BitSet edited = edits.numbers();
        edited.or(numbers);
        if (edited.cardinality() <= MOST_EDITS && instances.size() <= MOST_EDITS) {
            return new StoredInventory(
                    packed, new Edits(edited.stream().boxed().toList(), instances), size + growth, repacked);
        }
        Instances whole = Packing.inventory(packed).replacing(edited, instances);
        return new StoredInventory(Packing.pack(whole), Edits.NONE, whole.size(), true);
    }
}

package io.muster.store.ingest.inventory;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.RandomAccess;

/** Instances as columns, the way they are stored. A push changes a few, and makes no object for the others. */
final class Instances extends AbstractList<Instance> implements RandomAccess {
    static final Instances NONE = new Instances(0);

    private static final Comparator<Instance> ORDER = Comparator.comparingLong(Instance::recordId)
            .thenComparingInt(Instance::sourceId)
            .thenComparing(Instance::locator);

    final long[] software;
    final long[] recordIds;
    final long[] sourceIds;
    final String[] locators;

    /** For the caller to fill. */
    Instances(int size) {
        software = new long[size];
        recordIds = new long[size];
        sourceIds = new long[size];
        locators = new String[size];
    }

    static Instances of(List<Instance> instances) {
        return instances instanceof Instances columns ? columns : NONE.replacing(new BitSet(), instances);
    }

    @Override
    public int size() {
        return software.length;
    }

    @Override
    public Instance get(int index) {
        return new Instance((int) software[index], recordIds[index], (int) sourceIds[index], locators[index]);
    }

    /** Those of this software. */
    List<Instance> among(BitSet numbers) {
        List<Instance> found = new ArrayList<>();
        for (int i = 0; i < software.length; i++) {
            if (numbers.get((int) software[i])) {
                found.add(get(i));
            }
        }
        return found;
    }

    private int count(BitSet numbers) {
        int count = 0;
        for (long number : software) {
            count += numbers.get((int) number) ? 1 : 0;
        }
        return count;
    }

    /** Without those of this software and with the others, in the order of their software. */
    Instances replacing(BitSet numbers, List<Instance> others) {
        List<Instance> added = sorted(others);
        Instances merged = new Instances(size() - count(numbers) + added.size());
        int next = 0;
        int to = 0;
        for (int from = 0; from < software.length; from++) {
            if (!numbers.get((int) software[from])) {
                while (next < added.size() && added.get(next).software() < software[from]) {
                    merged.write(to++, added.get(next++));
                }
                merged.write(to++, software[from], recordIds[from], sourceIds[from], locators[from]);
            }
        }
        while (next < added.size()) {
            merged.write(to++, added.get(next++));
        }
        return merged;
    }

    /** By software as bare numbers first, which leaves the slower comparison of objects a single pass. */
    private static List<Instance> sorted(List<Instance> instances) {
        long[] keys = new long[instances.size()];
        Arrays.setAll(keys, i -> (long) instances.get(i).software() << Integer.SIZE | i);
        Arrays.sort(keys);
        List<Instance> sorted = new ArrayList<>(keys.length);
        for (long key : keys) {
            sorted.add(instances.get((int) key));
        }
        sorted.sort(
                (a, b) -> a.software() == b.software() ? ORDER.compare(a, b) : a.software() < b.software() ? -1 : 1);
        return sorted;
    }

    private void write(int index, Instance instance) {
        write(index, instance.software(), instance.recordId(), instance.sourceId(), instance.locator());
    }

    private void write(int index, long number, long recordId, long sourceId, String locator) {
        software[index] = number;
        recordIds[index] = recordId;
        sourceIds[index] = sourceId;
        locators[index] = locator;
    }
}

package io.muster.store.ingest.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StoredInventoryTest {
    private final Random random = new Random(1);
    private byte[] records = {};

    @Test
    void followsAListThroughRandomChangesAndIsSeldomPackedWhole() {
        List<Instance> expected = new ArrayList<>();
        StoredInventory stored = StoredInventory.NONE;
        int packings = 0;

        for (int step = 0; step < 1000; step++) {
            int software = random.nextInt(300);
            BitSet changed = new BitSet();
            changed.set(software);
            List<Instance> before = Instance.among(expected, changed);
            List<Instance> after = IntStream.range(0, random.nextInt(3))
                    .mapToObj(i -> new Instance(software, random.nextInt(1000), 0, "/opt/" + i))
                    .toList();
            assertThat(stored.among(changed)).containsExactlyInAnyOrderElementsOf(before);

            stored = stored.replacing(changed, after, after.size() - before.size());
            packings += stored.recordsToWrite().length > 0 ? 1 : 0;
            stored = writtenAndRead(stored);
            expected.removeAll(before);
            expected.addAll(after);

            assertThat(stored.all()).isEqualTo(Instances.of(expected));
            assertThat(stored.size()).isEqualTo(expected.size());
        }
        assertThat(packings).isBetween(10, 2 * 1000 / StoredInventory.MOST_EDITS);
    }

    @Test
    void anEmptyBaselineIsWritten() {
        assertThat(writtenAndRead(StoredInventory.NONE.replacing(new BitSet(), List.of(), 0))
                        .all())
                .isEmpty();
    }

    private StoredInventory writtenAndRead(StoredInventory stored) {
        records = stored.recordsToWrite().length > 0 ? stored.recordsToWrite() : records;
        return StoredInventory.of(records, stored.editsToWrite(), stored.size());
    }
}

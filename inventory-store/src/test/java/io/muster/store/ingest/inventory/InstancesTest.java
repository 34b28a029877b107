package io.muster.store.ingest.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class InstancesTest {
    private final Instances stored = Instances.of(List.of(item(7, 1), item(3, 2), item(5, 4), item(5, 3)));

    @Test
    void findsEveryInstanceOfSomeSoftware() {
        assertThat(stored.among(numbers(5, 6))).containsExactly(item(5, 3), item(5, 4));
    }

    @Test
    void replacesThoseAndKeepsTheOrder() {
        assertThat(stored.replacing(numbers(5, 6), List.of(item(9, 5), item(5, 4), item(1, 6))))
                .containsExactly(item(1, 6), item(3, 2), item(5, 4), item(7, 1), item(9, 5));
    }

    private static Instance item(int software, long recordId) {
        return new Instance(software, recordId, 1, "/opt/" + recordId);
    }

    private static BitSet numbers(int from, int to) {
        BitSet numbers = new BitSet();
        numbers.set(from, to + 1);
        return numbers;
    }
}

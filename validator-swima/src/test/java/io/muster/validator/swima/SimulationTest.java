package io.muster.validator.swima;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final long FIRST_SEED = Long.getLong("muster.simulation.seed", 0);
    private static final long HISTORIES = Long.getLong("muster.simulation.histories", 2000);

    @Test
    void everyHistoryEndsWithTheEndpointsInventoryStoredAndItsVerdictFresh() {
        LongStream.range(FIRST_SEED, FIRST_SEED + HISTORIES).parallel().forEach(seed -> {
            try {
                new History(seed).run();
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError("Repeat this history with -Dmuster.simulation.seed=" + seed, failure);
            }
        });
    }
}

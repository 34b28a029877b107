package io.muster.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TargetsTest {
    private static final long SEED = Long.getLong("fuzz.seed", 1);
    private static final int TRIES = Integer.getInteger("fuzz.tries", 300);

    @ParameterizedTest
    @MethodSource("io.muster.fuzz.Targets#names")
    void acceptsItsSeedsAndSurvivesTheirMutants(String name) throws Exception {
        Target target = Targets.named(name);
        List<byte[]> seeds = target.seeds();
        for (byte[] seed : seeds) {
            assertThat(accepts(target, seed)).as("seed %s", Bytes.wrap(seed)).isTrue();
        }

        Mutator mutator = new Mutator(SEED, seeds);
        int accepted = 0;
        for (int i = 0; i < TRIES; i++) {
            accepted += accepts(target, mutator.next()) ? 1 : 0;
        }
        assertThat(accepted).as("mutants that reached the target's checks").isPositive();
    }

    private static boolean accepts(Target target, byte[] input) {
        try {
            return target.accepts(input);
        } catch (Exception | AssertionError e) {
            throw new AssertionError(e + "\non the input " + HexFormat.of().formatHex(input), e);
        }
    }
}

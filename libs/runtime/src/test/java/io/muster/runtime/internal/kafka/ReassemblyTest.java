package io.muster.runtime.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.Parts;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ReassemblyTest {
    private static final byte[] LARGE = noise(1);
    private static final byte[] SMALL = {1, 2, 3};

    private final List<byte[]> parts = Parts.split(LARGE);
    private final Reassembly reassembly = new Reassembly();

    @Test
    void everyPartFitsKafkasDefaultLimit() {
        assertThat(parts).hasSize(2).allMatch(part -> part.length < 1_000_000);
    }

    @Test
    void interleavedTransfersJoinSeparately() {
        byte[] other = noise(2);
        List<byte[]> otherParts = Parts.split(other);

        assertThat(reassembly.accept(10, 0, parts.get(0))).isEmpty();
        assertThat(reassembly.accept(11, 0, otherParts.get(0))).isEmpty();
        assertThat(reassembly.accept(12, 0, parts.get(1))).contains(LARGE);
        assertThat(reassembly.resumeOffset()).isEqualTo(11);
        assertThat(reassembly.accept(13, 0, otherParts.get(1))).contains(other);
        assertThat(reassembly.resumeOffset()).isEqualTo(14);
    }

    @Test
    void aHalfDeliveredValueHoldsBackTheOffsetButNotItsNeighbours() {
        reassembly.accept(10, 0, parts.get(0));

        assertThat(reassembly.accept(11, 1, SMALL)).contains(SMALL);
        assertThat(reassembly.resumeOffset()).isEqualTo(10);

        reassembly.accept(12, Reassembly.ABANDONED_AFTER.toMillis() + 1, SMALL);
        assertThat(reassembly.resumeOffset()).isEqualTo(13);
    }

    @Test
    void aTailWithoutItsStartChangesNothing() {
        assertThat(reassembly.accept(10, 0, parts.get(1))).isEmpty();
        assertThat(reassembly.resumeOffset()).isEqualTo(11);
    }

    private static byte[] noise(long seed) {
        byte[] bytes = new byte[1_500_000];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }
}

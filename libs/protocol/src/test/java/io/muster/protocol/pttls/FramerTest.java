package io.muster.protocol.pttls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.muster.protocol.Bytes;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FramerTest {
    private static final int LIMIT = 100;
    private static final Bytes TWO_MESSAGES = Bytes.fromHex("""
            00000000 00000001 00000014 00000000 00010101
            00000000 00000003 00000010 ffffffff""");

    private final Framer framer = new Framer();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 15, 16, 17, 20, 21, 36})
    void findsTheMessagesWhereverTheStreamIsCut(int piece) {
        List<Frame> frames = new ArrayList<>();
        for (int from = 0; from < TWO_MESSAGES.length(); from += piece) {
            framer.append(TWO_MESSAGES.slice(from, Math.min(from + piece, TWO_MESSAGES.length())));
            for (Optional<Frame> next = framer.next(LIMIT); next.isPresent(); next = framer.next(LIMIT)) {
                frames.add(next.get());
            }
        }
        assertThat(frames)
                .containsExactly(
                        new Frame(0, 1, 0, TWO_MESSAGES.slice(0, 20)),
                        new Frame(0, 3, 0xFFFF_FFFFL, TWO_MESSAGES.slice(20, 36)));
        assertThat(framer.buffered()).isZero();
    }

    @Test
    void takesAMessageAtTheLimit() {
        framer.append(header(LIMIT));
        framer.append(Bytes.wrap(new byte[LIMIT - 16]));
        assertThat(framer.next(LIMIT).orElseThrow().bytes().length()).isEqualTo(LIMIT);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 15, LIMIT + 1, 0x8000_0000L, 0xFFFF_FFFFL})
    void refusesALengthFromTheHeaderAlone(long length) {
        framer.append(header(length));
        assertThatThrownBy(() -> framer.next(LIMIT))
                .isInstanceOf(PtTlsException.class)
                .hasMessageContaining("message length is " + length + " but must be from 16 to 100");
    }

    @Test
    void allocatesForTheBytesThatCameAndNotForTheLengthField() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        framer.append(header(Framer.MAX_LENGTH));
        framer.append(Bytes.wrap(new byte[1000]));
        long before = threads.getCurrentThreadAllocatedBytes();

        assertThat(framer.next(Framer.MAX_LENGTH)).isEmpty();

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(Framer.MAX_LENGTH / 8);
        assertThat(framer.buffered()).isEqualTo(1016);
    }

    private static Bytes header(long length) {
        return Bytes.fromHex("00000000 00000007 %08x 00000000".formatted(length));
    }
}

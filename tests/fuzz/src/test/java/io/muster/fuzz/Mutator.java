package io.muster.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Damages seeds in the ways that break parsers. The same seed gives the same damage on every JDK. */
final class Mutator {
    private static final byte[] TELLING = "\0\1\177\200\377\n \"\\*-09:[{<".getBytes(ISO_8859_1);
    private static final int LONGEST_RUN = 24;

    private final Random random;
    private final List<byte[]> seeds;

    Mutator(long seed, List<byte[]> seeds) {
        this.random = new Random(seed);
        this.seeds = seeds;
    }

    byte[] next() {
        byte[] input = anySeed();
        for (int left = 1 + random.nextInt(3); left > 0 && input.length > 0; left--) {
            input = mutate(input);
        }
        return input;
    }

    /** Most changes keep the length, since an outer length field would refuse the others unread. */
    private byte[] mutate(byte[] input) {
        int at = random.nextInt(input.length);
        int end = endOfRun(input, at);
        return switch (random.nextInt(10)) {
            case 0, 1 -> replace(input, at, at + 1, (byte) (input[at] ^ 1 << random.nextInt(Byte.SIZE)));
            case 2, 3 -> replace(input, at, at + 1, TELLING[random.nextInt(TELLING.length)]);
            case 4 -> replace(input, at, at + 1, (byte) (input[at] + random.nextInt(9) - 4));
            case 5 -> replace(input, at, at + 1, (byte) random.nextInt());
            case 6 -> {
                byte[] filled = input.clone();
                Arrays.fill(filled, at, end, TELLING[random.nextInt(TELLING.length)]);
                yield filled;
            }
            case 7 -> replace(input, at, end);
            case 8 -> Arrays.copyOf(input, at);
            default -> {
                byte[] other = anySeed();
                int from = random.nextInt(other.length);
                yield replace(input, at, at, Arrays.copyOfRange(other, from, endOfRun(other, from)));
            }
        };
    }

    private byte[] anySeed() {
        return seeds.get(random.nextInt(seeds.size()));
    }

    private int endOfRun(byte[] bytes, int from) {
        return Math.min(bytes.length, from + 1 + random.nextInt(LONGEST_RUN));
    }

    private static byte[] replace(byte[] input, int from, int to, byte... with) {
        return ByteBuffer.allocate(input.length - (to - from) + with.length)
                .put(input, 0, from)
                .put(with)
                .put(input, to, input.length - to)
                .array();
    }
}

package io.muster.protocol.internal;

import io.muster.protocol.Bytes;
import java.util.Arrays;

/** Collects a value of announced length. It holds at most twice the bytes that came, whatever was announced. */
public final class Accumulator {
    private final int expected;
    private byte[] array = new byte[0];
    private int length;

    public Accumulator(int expected) {
        this.expected = expected;
    }

    public int length() {
        return length;
    }

    public int missing() {
        return expected - length;
    }

    /** Takes as much of the input as is missing, and returns the rest. */
    public Bytes take(Bytes input) {
        int taken = Math.min(missing(), input.length());
        if (length + taken > array.length) {
            array = Arrays.copyOf(array, (int) Math.min(expected, Math.max(length + taken, 2L * array.length)));
        }
        input.slice(0, taken).copyTo(array, length);
        length += taken;
        return input.slice(taken, input.length());
    }

    public Bytes toBytes() {
        return Bytes.wrap(array).slice(0, length);
    }
}

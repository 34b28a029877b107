package io.muster.protocol.internal;

import io.muster.protocol.Bytes;
import java.util.Arrays;

/** Appends big-endian fields. A value that does not fit its field is refused, never cut. */
public final class WireWriter {
    private byte[] array = new byte[32];
    private int length;

    public int length() {
        return length;
    }

    public WireWriter u8(int value) {
        return unsigned(1, value);
    }

    public WireWriter u16(int value) {
        return unsigned(2, value);
    }

    public WireWriter u24(int value) {
        return unsigned(3, value);
    }

    public WireWriter u32(long value) {
        return unsigned(4, value);
    }

    /** Four bytes as a bit pattern, for flags and status codes. */
    public WireWriter i32(int value) {
        return put(4, value);
    }

    public WireWriter i64(long value) {
        return put(8, value);
    }

    public WireWriter bytes(Bytes bytes) {
        reserve(bytes.length());
        bytes.copyTo(array, length);
        length += bytes.length();
        return this;
    }

    /** What has been written. The writer only ever appends, so the result stays as it is. */
    public Bytes toBytes() {
        return Bytes.wrap(array).slice(0, length);
    }

    private WireWriter unsigned(int width, long value) {
        if (value >>> (8 * width) != 0) {
            throw new IllegalArgumentException(value + " does not fit in " + width + " bytes");
        }
        return put(width, value);
    }

    private WireWriter put(int width, long value) {
        reserve(width);
        for (int shift = 8 * (width - 1); shift >= 0; shift -= 8) {
            array[length++] = (byte) (value >>> shift);
        }
        return this;
    }

    private void reserve(int more) {
        int needed = Math.addExact(length, more);
        if (needed > array.length) {
            array = Arrays.copyOf(array, Math.max(needed, array.length * 2 + 64));
        }
    }
}

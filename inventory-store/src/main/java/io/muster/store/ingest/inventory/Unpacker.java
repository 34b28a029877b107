package io.muster.store.ingest.inventory;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Reads the Avro primitives of {@link Packing}. Avro's own decoder took four times as long over a column. */
final class Unpacker {
    private final byte[] bytes;
    private int position;

    Unpacker(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Each item takes at least a byte, so a damaged count is seen before memory is taken for it. */
    int count() throws IOException {
        long count = number();
        if (count < 0 || count > bytes.length - position) {
            throw new IOException("A stored count of " + count + " does not fit the data");
        }
        return (int) count;
    }

    String text() throws IOException {
        int length = count();
        position += length;
        return length == 0 ? "" : new String(bytes, position - length, length, StandardCharsets.UTF_8);
    }

    boolean flag() throws IOException {
        return next() == 1;
    }

    /** Each number is stored as its distance from the one before. */
    void column(long[] values) throws IOException {
        long value = 0;
        for (int i = 0; i < values.length; i++) {
            value += number();
            values[i] = value;
        }
    }

    long number() throws IOException {
        byte next = next();
        long zigzag = next & 0x7F;
        for (int shift = 7; next < 0; shift += 7) {
            next = next();
            zigzag |= (next & 0x7FL) << shift;
        }
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    private byte next() throws EOFException {
        if (position == bytes.length) {
            throw new EOFException("A stored value ends too soon");
        }
        return bytes[position++];
    }
}

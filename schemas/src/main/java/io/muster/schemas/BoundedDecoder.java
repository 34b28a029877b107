package io.muster.schemas;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Decodes Avro's binary encoding from an array. It refuses a length or a count that the rest of the array cannot hold.
 * Avro's own decoder takes the memory first, so that a few bytes can cost 2 GB.
 */
final class BoundedDecoder extends BinaryDecoder {
    private final byte[] bytes;
    private int position;

    BoundedDecoder(byte[] bytes, int from) {
        this.bytes = bytes;
        position = from;
    }

    @Override
    public boolean isEnd() {
        return position == bytes.length;
    }

    @Override
    public boolean readBoolean() throws IOException {
        return bytes[take(1)] == 1;
    }

    @Override
    public int readInt() throws IOException {
        long value = readLong();
        if ((int) value != value) {
            throw new IOException("an int has more than 32 bits");
        }
        return (int) value;
    }

    @Override
    public long readLong() throws IOException {
        long zigzag = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            if (isEnd()) {
                throw new EOFException();
            }
            byte next = bytes[position++];
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
        throw new IOException("a number has more than 64 bits");
    }

    @Override
    public float readFloat() throws IOException {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getFloat(take(Float.BYTES));
    }

    @Override
    public double readDouble() throws IOException {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getDouble(take(Double.BYTES));
    }

    @Override
    public String readString() throws IOException {
        int length = bounded(readLong());
        return length == 0 ? "" : new String(bytes, take(length), length, StandardCharsets.UTF_8);
    }

    @Override
    public Utf8 readString(@Nullable Utf8 old) throws IOException {
        return new Utf8(readBytes(null).array());
    }

    @Override
    public ByteBuffer readBytes(@Nullable ByteBuffer old) throws IOException {
        int from = take(readLong());
        return ByteBuffer.wrap(Arrays.copyOfRange(bytes, from, position));
    }

    @Override
    protected void doReadBytes(byte[] into, int start, int length) throws IOException {
        System.arraycopy(bytes, take(length), into, start, length);
    }

    @Override
    protected void doSkipBytes(long length) throws IOException {
        take(length);
    }

    /** Each item takes at least a byte. A negative count is followed by the block's size, which is not trusted. */
    @Override
    protected long doReadItemCount() throws IOException {
        long count = readLong();
        if (count < 0) {
            readLong();
        }
        return bounded(Math.abs(count));
    }

    /** Passes over this many bytes, and returns where they start. */
    private int take(long length) throws IOException {
        int from = position;
        position += bounded(length);
        return from;
    }

    private int bounded(long length) throws IOException {
        if (length < 0) {
            throw new IOException("a length is negative");
        }
        if (length > bytes.length - position) {
            throw new EOFException();
        }
        return (int) length;
    }
}

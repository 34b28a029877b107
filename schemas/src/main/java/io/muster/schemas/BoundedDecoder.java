package io.muster.schemas;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.avro.io.Decoder;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Avro's binary encoding, read from an array. It refuses a length or a count that the rest of the array cannot hold,
 * before a reader takes memory for it. With Avro's own decoder, that check would be a second pass over each value.
 */
final class BoundedDecoder extends Decoder {
    private final byte[] bytes;
    private int position;

    BoundedDecoder(byte[] bytes, int from) {
        this.bytes = bytes;
        position = from;
    }

    boolean isEnd() {
        return position == bytes.length;
    }

    @Override
    public void readNull() {}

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
        return Float.intBitsToFloat(Integer.reverseBytes(ByteBuffer.wrap(bytes).getInt(take(Float.BYTES))));
    }

    @Override
    public double readDouble() throws IOException {
        return Double.longBitsToDouble(Long.reverseBytes(ByteBuffer.wrap(bytes).getLong(take(Double.BYTES))));
    }

    @Override
    public String readString() throws IOException {
        int length = bounded(readLong());
        return length == 0 ? "" : new String(bytes, take(length), length, StandardCharsets.UTF_8);
    }

    @Override
    public Utf8 readString(@Nullable Utf8 unused) throws IOException {
        return new Utf8(copy());
    }

    @Override
    public ByteBuffer readBytes(@Nullable ByteBuffer unused) throws IOException {
        return ByteBuffer.wrap(copy());
    }

    @Override
    public void readFixed(byte[] target, int start, int length) throws IOException {
        System.arraycopy(bytes, take(length), target, start, length);
    }

    @Override
    public int readEnum() throws IOException {
        return readInt();
    }

    @Override
    public int readIndex() throws IOException {
        return readInt();
    }

    /** Each item takes at least a byte. A negative count is followed by the block's size, which is not trusted. */
    @Override
    public long readArrayStart() throws IOException {
        long count = readLong();
        if (count < 0) {
            readLong();
        }
        return bounded(Math.abs(count));
    }

    @Override
    public long arrayNext() throws IOException {
        return readArrayStart();
    }

    @Override
    public long readMapStart() throws IOException {
        return readArrayStart();
    }

    @Override
    public long mapNext() throws IOException {
        return readArrayStart();
    }

    @Override
    public void skipString() throws IOException {
        take(readLong());
    }

    @Override
    public void skipBytes() throws IOException {
        take(readLong());
    }

    @Override
    public void skipFixed(int length) throws IOException {
        take(length);
    }

    @Override
    public long skipArray() throws IOException {
        return readArrayStart();
    }

    @Override
    public long skipMap() throws IOException {
        return readArrayStart();
    }

    private byte[] copy() throws IOException {
        int from = take(readLong());
        return Arrays.copyOfRange(bytes, from, position);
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

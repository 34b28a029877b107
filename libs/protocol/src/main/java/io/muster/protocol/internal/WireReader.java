package io.muster.protocol.internal;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;

/** A cursor over big-endian fields. Each read names its field, so that running short explains itself. */
public final class WireReader {
    private final Bytes bytes;
    private final int base;
    private int position;

    public WireReader(Bytes bytes) {
        this(bytes, 0);
    }

    /** Reads bytes that start at offset {@code base} of the message that errors should count from. */
    public WireReader(Bytes bytes, int base) {
        this.bytes = bytes;
        this.base = base;
    }

    /** The offset of the next field in the enclosing message. */
    public int offset() {
        return base + position;
    }

    public int remaining() {
        return bytes.length() - position;
    }

    public boolean hasRemaining() {
        return remaining() > 0;
    }

    public int u8(String field) {
        return (int) unsigned(1, field);
    }

    public int u16(String field) {
        return (int) unsigned(2, field);
    }

    public int u24(String field) {
        return (int) unsigned(3, field);
    }

    public long u32(String field) {
        return unsigned(4, field);
    }

    /** Four bytes as a bit pattern, for flags and status codes. */
    public int i32(String field) {
        return (int) unsigned(4, field);
    }

    public long i64(String field) {
        return unsigned(8, field);
    }

    public Bytes bytes(long length, String field) {
        require(length, field);
        int from = position;
        position += (int) length;
        return bytes.slice(from, position);
    }

    public Bytes rest() {
        return bytes(remaining(), "rest");
    }

    /** A reader over the next {@code length} bytes, which cannot stray beyond them. */
    public WireReader nested(long length, String field) {
        int start = offset();
        return new WireReader(bytes(length, field), start);
    }

    public void expectEnd(String what) {
        if (hasRemaining()) {
            throw new MalformedException(offset(), remaining() + " unexpected bytes after " + what);
        }
    }

    private long unsigned(int width, String field) {
        require(width, field);
        long value = 0;
        for (int i = 0; i < width; i++) {
            value = (value << 8) | bytes.get(position++);
        }
        return value;
    }

    private void require(long length, String field) {
        if (length < 0 || length > remaining()) {
            throw new MalformedException(
                    offset(), field + " needs " + length + " bytes but " + remaining() + " remain");
        }
    }
}

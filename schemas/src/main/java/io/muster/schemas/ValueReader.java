package io.muster.schemas;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Avro's binary encoding, read from an array. It refuses a length or a count that the rest of the array cannot hold,
 * before it takes memory for it.
 */
final class ValueReader {
    private final byte[] bytes;
    private int position;

    ValueReader(byte[] bytes, int from) {
        this.bytes = bytes;
        position = from;
    }

    boolean isEnd() {
        return position == bytes.length;
    }

    @Nullable
    Object read(Layout layout) throws IOException {
        return switch (layout.kind) {
            case BOOLEAN -> bytes[take(1)] == 1;
            case INT -> readInt();
            case LONG -> readLong();
            case DOUBLE -> ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getDouble(take(Double.BYTES));
            case STRING -> readString();
            case BYTES -> readBytes();
            case MILLIS -> Instant.ofEpochMilli(readLong());
            case MICROS -> Instant.EPOCH.plus(readLong(), ChronoUnit.MICROS);
            case ENUM -> layout.symbols.get(readIndex(layout.symbols.size()));
            case ARRAY -> readArray(layout.parts[0]);
            case MAP -> readMap(layout.parts[0]);
            case OPTIONAL -> readIndex(2) == 0 ? null : read(layout.parts[0]);
            case RECORD -> readRecord(layout, layout.parts.length);
        };
    }

    /** With only its first fields set. */
    IndexedRecord readRecord(Layout layout, int fields) throws IOException {
        IndexedRecord record = layout.newRecord();
        for (int i = 0; i < fields; i++) {
            Layout field = layout.parts[i];
            // Most fields of an inventory are null, as they are in a new record.
            if (field.kind != Layout.Kind.OPTIONAL) {
                record.put(i, read(field));
            } else if (readIndex(2) == 1) {
                record.put(i, read(field.parts[0]));
            }
        }
        return record;
    }

    private List<@Nullable Object> readArray(Layout item) throws IOException {
        int count = readCount();
        List<@Nullable Object> items = new ArrayList<>(count);
        for (; count > 0; count = readCount()) {
            for (int i = 0; i < count; i++) {
                items.add(read(item));
            }
        }
        return items;
    }

    private Map<String, @Nullable Object> readMap(Layout value) throws IOException {
        Map<String, @Nullable Object> entries = new HashMap<>();
        for (int count = readCount(); count > 0; count = readCount()) {
            for (int i = 0; i < count; i++) {
                entries.put(readString(), read(value));
            }
        }
        return entries;
    }

    /** Each item takes at least a byte. A negative count is followed by the block's size, which is not trusted. */
    private int readCount() throws IOException {
        long count = readLong();
        if (count < 0) {
            readLong();
        }
        return bounded(Math.abs(count));
    }

    private String readString() throws IOException {
        int length = bounded(readLong());
        return length == 0 ? "" : new String(bytes, take(length), length, StandardCharsets.UTF_8);
    }

    private ByteBuffer readBytes() throws IOException {
        int from = take(readLong());
        return ByteBuffer.wrap(Arrays.copyOfRange(bytes, from, position));
    }

    private int readIndex(int choices) throws IOException {
        long index = readLong();
        if (index < 0 || index >= choices) {
            throw new IOException("an enum or a union has no choice " + index);
        }
        return (int) index;
    }

    private int readInt() throws IOException {
        long value = readLong();
        if ((int) value != value) {
            throw new IOException("an int has more than 32 bits");
        }
        return (int) value;
    }

    private long readLong() throws IOException {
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

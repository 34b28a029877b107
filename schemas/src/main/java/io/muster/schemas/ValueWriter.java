package io.muster.schemas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryData;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Avro's binary encoding, written to memory. It fills chunks, so a large value is copied once only. */
final class ValueWriter extends BinaryEncoder {
    private static final int FIRST_CHUNK = 512;
    private static final int LARGEST_CHUNK = 32 << 10;
    private static final int LONGEST_NUMBER = 10;
    private static final TimeConversions.TimestampMicrosConversion MICROS =
            new TimeConversions.TimestampMicrosConversion();

    private final List<ByteBuffer> filled = new ArrayList<>();
    private int filledBytes;
    private byte[] chunk = new byte[FIRST_CHUNK];
    private int position;

    void write(Layout layout, @Nullable Object value) throws IOException {
        if (layout.kind == Layout.Kind.OPTIONAL && value == null) {
            writeZero();
            return;
        }
        Objects.requireNonNull(value, "A field that is not optional is null");
        switch (layout.kind) {
            case BOOLEAN -> writeBoolean((Boolean) value);
            case INT -> writeInt((Integer) value);
            case LONG -> writeLong((Long) value);
            case DOUBLE -> writeDouble((Double) value);
            case STRING -> writeString((String) value);
            case BYTES -> writeBytes((ByteBuffer) value);
            case MILLIS -> writeLong(((Instant) value).toEpochMilli());
            case MICROS -> writeLong(MICROS.toLong((Instant) value, null, null));
            case ENUM -> writeInt(layout.symbols.indexOf(value));
            case ARRAY -> writeArray(layout.parts[0], (Collection<?>) value);
            case MAP -> writeMap(layout.parts[0], (Map<?, ?>) value);
            case OPTIONAL -> {
                writeIndex(1);
                write(layout.parts[0], value);
            }
            case RECORD -> writeRecord(layout, value);
        }
    }

    byte[] toArray() {
        ByteBuffer all = ByteBuffer.allocate(bytesBuffered());
        filled.forEach(full -> all.put(full.duplicate()));
        return all.put(chunk, 0, position).array();
    }

    @Override
    public int bytesBuffered() {
        return filledBytes + position;
    }

    @Override
    public void flush() {}

    @Override
    public void writeBoolean(boolean value) {
        reserve(1);
        chunk[position++] = (byte) (value ? 1 : 0);
    }

    @Override
    public void writeInt(int value) {
        writeLong(value);
    }

    @Override
    public void writeLong(long value) {
        reserve(LONGEST_NUMBER);
        long zigzag = (value << 1) ^ (value >> (Long.SIZE - 1));
        for (; zigzag >>> 7 != 0; zigzag >>>= 7) {
            chunk[position++] = (byte) (zigzag | 0x80);
        }
        chunk[position++] = (byte) zigzag;
    }

    @Override
    public void writeFloat(float value) {
        reserve(Float.BYTES);
        position += BinaryData.encodeFloat(value, chunk, position);
    }

    @Override
    public void writeDouble(double value) {
        reserve(Double.BYTES);
        position += BinaryData.encodeDouble(value, chunk, position);
    }

    @Override
    public void writeFixed(byte[] bytes, int start, int length) {
        reserve(length);
        System.arraycopy(bytes, start, chunk, position, length);
        position += length;
    }

    @Override
    public void writeFixed(ByteBuffer bytes) {
        reserve(bytes.remaining());
        bytes.get(bytes.position(), chunk, position, bytes.remaining());
        position += bytes.remaining();
    }

    @Override
    protected void writeZero() {
        writeBoolean(false);
    }

    private void writeRecord(Layout layout, Object value) throws IOException {
        if (layout.writesItself) {
            ((SpecificRecordBase) value).customEncode(this);
            return;
        }
        IndexedRecord record = (IndexedRecord) value;
        for (int i = 0; i < layout.parts.length; i++) {
            write(layout.parts[i], record.get(i));
        }
    }

    private void writeArray(Layout layout, Collection<?> items) throws IOException {
        setItemCount(items.size());
        for (Object item : items) {
            write(layout, item);
        }
        writeArrayEnd();
    }

    private void writeMap(Layout layout, Map<?, ?> entries) throws IOException {
        setItemCount(entries.size());
        for (Map.Entry<?, ?> entry : entries.entrySet()) {
            writeString((String) entry.getKey());
            write(layout, entry.getValue());
        }
        writeMapEnd();
    }

    private void reserve(int length) {
        if (length > chunk.length - position) {
            beginChunk(length);
        }
    }

    private void beginChunk(int length) {
        filled.add(ByteBuffer.wrap(chunk, 0, position));
        filledBytes += position;
        // Room for the few bytes that follow a large value, which would otherwise take a chunk of their own.
        chunk = new byte[length + Math.max(FIRST_CHUNK, Math.min(filledBytes, LARGEST_CHUNK))];
        position = 0;
    }
}

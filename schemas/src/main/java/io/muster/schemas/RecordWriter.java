package io.muster.schemas;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.jspecify.annotations.Nullable;

/** Writes a record with Avro's writer and generated coders, between a header and a trailer. */
final class RecordWriter<T> {
    /** Reused, since an encoder's buffer is larger than most values. */
    private static final ThreadLocal<@Nullable BinaryEncoder> ENCODER = new ThreadLocal<>();

    private final DatumWriter<T> writer;
    private final byte[] header;
    private final byte[] trailer;

    RecordWriter(SpecificData model, Schema schema, byte[] header, byte[] trailer) {
        SpecificData data = new SpecificData(model.getClassLoader());
        model.getConversions().forEach(data::addLogicalTypeConversion);
        data.setCustomCoders(true);
        writer = new SpecificDatumWriter<>(schema, data);
        this.header = header;
        this.trailer = trailer;
    }

    byte[] write(T value) throws IOException {
        Chunks chunks = new Chunks();
        // When it is reused, an encoder first flushes what a failed write left to its former stream.
        BinaryEncoder out = EncoderFactory.get().binaryEncoder(chunks, ENCODER.get());
        ENCODER.set(out);
        out.writeFixed(header);
        writer.write(value, out);
        out.writeFixed(trailer);
        out.flush();
        return chunks.take();
    }

    /** A ByteArrayOutputStream would hold up to three times a large value while it grows and is copied. */
    private static final class Chunks extends OutputStream {
        private final List<byte[]> chunks = new ArrayList<>();
        private int size;

        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int from, int length) {
            chunks.add(Arrays.copyOfRange(bytes, from, from + length));
            size = Math.addExact(size, length);
        }

        /** Lets go of the chunks, since the thread's encoder keeps this stream. */
        byte[] take() {
            byte[] all = chunks.size() == 1 ? chunks.get(0) : join();
            chunks.clear();
            return all;
        }

        private byte[] join() {
            ByteBuffer all = ByteBuffer.allocate(size);
            chunks.forEach(all::put);
            return all.array();
        }
    }
}

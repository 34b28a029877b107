package io.muster.schemas;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.kafka.common.errors.SerializationException;

/** Carries a value of any size over a broker with Kafka's default 1 MiB message limit. */
public final class Parts {
    /** The largest value that travels whole. The rest of the 1 MiB is for the key, headers and batch. */
    public static final int MAX_WHOLE = 900 * 1024;

    /** The largest value that is split or joined. It bounds what a small, highly compressed part can cost. */
    public static final int MAX_JOINED = 256 * 1024 * 1024;

    private static final Codec<Part> CODEC = Codec.of(Part.class);

    private Parts() {}

    /** The record values to send, in order and under one key: the value itself if it is small, else its parts. */
    public static List<byte[]> split(byte[] value) {
        if (value.length <= MAX_WHOLE) {
            return List.of(value);
        }
        if (value.length > MAX_JOINED) {
            throw new SerializationException("A value of " + value.length + " bytes exceeds " + MAX_JOINED);
        }
        byte[] deflated = deflate(value);
        String transfer = UUID.randomUUID().toString();
        int count = (deflated.length + MAX_WHOLE - 1) / MAX_WHOLE;
        List<byte[]> parts = new ArrayList<>(count);
        for (int index = 0; index < count; index++) {
            int from = index * MAX_WHOLE;
            ByteBuffer data = ByteBuffer.wrap(deflated, from, Math.min(MAX_WHOLE, deflated.length - from));
            parts.add(CODEC.encode(new Part(transfer, index, count, data)));
        }
        return parts;
    }

    /** The part that a record's value holds, or empty when the value is whole. */
    public static Optional<Part> asPart(byte[] value) {
        return CODEC.wrote(value) ? Optional.of(CODEC.decode(value)) : Optional.empty();
    }

    /** The value that all the parts of one transfer, in order, stand for. */
    public static byte[] join(List<Part> parts) {
        ByteArrayOutputStream deflated = new ByteArrayOutputStream();
        for (Part part : parts) {
            byte[] data = new byte[part.getData().remaining()];
            part.getData().duplicate().get(data);
            deflated.writeBytes(data);
        }
        byte[] joined = deflated.toByteArray();
        try (InputStream in = inflating(joined)) {
            byte[] value = new byte[inflatedLength(joined)];
            in.readNBytes(value, 0, value.length);
            return value;
        } catch (IOException e) {
            throw new SerializationException("The parts do not inflate: " + e.getMessage(), e);
        }
    }

    /** A first pass, so that a value takes its memory once and one past the limit takes none. */
    private static int inflatedLength(byte[] deflated) throws IOException {
        byte[] scratch = new byte[1 << 16];
        int length = 0;
        try (InputStream in = inflating(deflated)) {
            for (int read = 0; read >= 0; read = in.read(scratch)) {
                length += read;
                if (length > MAX_JOINED) {
                    throw new SerializationException("The parts inflate to more than " + MAX_JOINED + " bytes");
                }
            }
        }
        return length;
    }

    private static InputStream inflating(byte[] deflated) {
        return new InflaterInputStream(new ByteArrayInputStream(deflated));
    }

    private static byte[] deflate(byte[] value) {
        ByteArrayOutputStream deflated = new ByteArrayOutputStream(value.length / 4);
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream out = new DeflaterOutputStream(deflated, deflater, 1 << 16)) {
            out.write(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return deflated.toByteArray();
    }
}

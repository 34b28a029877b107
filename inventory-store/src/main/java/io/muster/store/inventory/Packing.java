package io.muster.store.inventory;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.schemas.Action;
import io.muster.store.inventory.Revision.Change;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/**
 * The stored form of inventories and revisions: a version byte, then Avro primitives under zlib. A list of instances
 * is written column by column, each number as its distance from the one before, which leaves a few bytes a package.
 */
final class Packing {
    private static final int VERSION = 1;

    /** An action is stored as its position here. */
    private static final List<Action> ACTIONS = List.of(Action.CREATED, Action.DELETED, Action.ALTERED, Action.UNKNOWN);

    private Packing() {}

    /** The order of the instances is not kept. */
    static byte[] pack(List<Instance> inventory) {
        return write(out -> writeInstances(out, inventory));
    }

    static byte[] pack(Revision revision) {
        return write(out -> {
            writeInstances(out, revision.removed());
            writeInstances(out, revision.added());
            out.writeInt(revision.changes().size());
            for (Change change : revision.changes()) {
                writeChange(out, change);
            }
        });
    }

    static Instances inventory(byte[] packed) {
        return read(packed, Packing::readInstances);
    }

    static Revision revision(byte[] packed) {
        return read(packed, in -> {
            List<Instance> removed = readInstances(in);
            List<Instance> added = readInstances(in);
            List<Change> changes = new ArrayList<>();
            for (int left = readCount(in); left > 0; left--) {
                changes.add(readChange(in));
            }
            return new Revision(removed, added, changes);
        });
    }

    private static void writeInstances(Encoder out, List<Instance> instances) throws IOException {
        Instances columns = Instances.of(instances);
        out.writeInt(columns.size());
        writeColumn(out, columns.software);
        writeColumn(out, columns.recordIds);
        writeColumn(out, columns.sourceIds);
        for (String locator : columns.locators) {
            out.writeString(locator);
        }
    }

    private static Instances readInstances(BinaryDecoder in) throws IOException {
        Instances columns = new Instances(readCount(in));
        readColumn(in, columns.software);
        readColumn(in, columns.recordIds);
        readColumn(in, columns.sourceIds);
        for (int i = 0; i < columns.size(); i++) {
            columns.locators[i] = readString(in);
        }
        return columns;
    }

    /** Each item takes at least a byte, so a damaged count is seen before memory is taken for it. */
    private static int readCount(BinaryDecoder in) throws IOException {
        int count = in.readInt();
        if (count < 0 || (count > 0 && count > in.inputStream().available())) {
            throw new IOException("A stored count of " + count + " does not fit the data");
        }
        return count;
    }

    private static String readString(BinaryDecoder in) throws IOException {
        int length = readCount(in);
        if (length == 0) {
            return "";
        }
        byte[] bytes = new byte[length];
        in.readFixed(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    private static void writeColumn(Encoder out, long[] values) throws IOException {
        long previous = 0;
        for (long value : values) {
            out.writeLong(value - previous);
            previous = value;
        }
    }

    private static void readColumn(BinaryDecoder in, long[] values) throws IOException {
        long value = 0;
        for (int i = 0; i < values.length; i++) {
            value += in.readLong();
            values[i] = value;
        }
    }

    private static void writeChange(Encoder out, Change change) throws IOException {
        out.writeInt(ACTIONS.indexOf(change.action()));
        writeInstances(out, List.of(change.item()));
        Instance previous = change.previous();
        writeInstances(out, previous == null ? List.of() : List.of(previous));
        Long eid = change.eid();
        out.writeBoolean(eid != null);
        if (eid != null) {
            out.writeLong(eid);
        }
        Instant time = change.time();
        out.writeBoolean(time != null);
        if (time != null) {
            out.writeLong(time.toEpochMilli());
        }
    }

    private static Change readChange(BinaryDecoder in) throws IOException {
        int action = in.readInt();
        List<Instance> items = readInstances(in);
        if (action < 0 || action >= ACTIONS.size() || items.size() != 1) {
            throw new IOException("A stored change has action " + action + " and " + items.size() + " items");
        }
        List<Instance> previous = readInstances(in);
        Long eid = in.readBoolean() ? Long.valueOf(in.readLong()) : null;
        Instant time = in.readBoolean() ? Instant.ofEpochMilli(in.readLong()) : null;
        return new Change(ACTIONS.get(action), items.get(0), previous.isEmpty() ? null : previous.get(0), eid, time);
    }

    private static byte[] write(Body body) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        packed.write(VERSION);
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream compressed = new DeflaterOutputStream(packed, deflater)) {
            Encoder out = EncoderFactory.get().binaryEncoder(compressed, null);
            body.write(out);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return packed.toByteArray();
    }

    private static <T> T read(byte[] packed, Reader<T> reader) {
        if (packed.length > 0 && packed[0] != VERSION) {
            throw new UnavailableException("Stored in format " + packed[0] + ", which needs a later release");
        }
        try (InputStream plain = new InflaterInputStream(new ByteArrayInputStream(packed, 1, packed.length - 1))) {
            // The checksum comes last, so all is inflated before any of it is believed.
            return reader.read(DecoderFactory.get().binaryDecoder(plain.readAllBytes(), null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private interface Body {
        void write(Encoder out) throws IOException;
    }

    private interface Reader<T> {
        T read(BinaryDecoder in) throws IOException;
    }
}

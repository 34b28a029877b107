package io.muster.store.ingest.inventory;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.runtime.internal.storage.Lz4Value;
import io.muster.schemas.Action;
import io.muster.store.ingest.inventory.Revision.Change;
import io.muster.store.ingest.inventory.StoredInventory.Edits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/**
 * The stored form of inventories and revisions: Avro primitives in an {@link Lz4Value}. A list of instances is written
 * column by column, each number as its distance from the one before, which leaves a few bytes a package.
 */
final class Packing {
    private static final byte VERSION = 1;
    private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(256);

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

    /** None take no bytes. */
    static byte[] pack(Edits edits) {
        return edits.software().isEmpty()
                ? new byte[0]
                : write(out -> {
                    out.writeInt(edits.software().size());
                    writeColumn(
                            out,
                            edits.software().stream()
                                    .mapToLong(Integer::longValue)
                                    .toArray());
                    writeInstances(out, edits.instances());
                });
    }

    static Edits edits(byte[] packed) {
        return packed.length == 0
                ? Edits.NONE
                : read(packed, in -> {
                    long[] software = new long[in.count()];
                    in.column(software);
                    return new Edits(
                            Arrays.stream(software)
                                    .mapToObj(number -> (int) number)
                                    .toList(),
                            readInstances(in));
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
            for (int left = in.count(); left > 0; left--) {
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

    private static Instances readInstances(Unpacker in) throws IOException {
        Instances columns = new Instances(in.count());
        in.column(columns.software);
        in.column(columns.recordIds);
        in.column(columns.sourceIds);
        for (int i = 0; i < columns.size(); i++) {
            columns.locators[i] = in.text();
        }
        return columns;
    }

    private static void writeColumn(Encoder out, long[] values) throws IOException {
        long previous = 0;
        for (long value : values) {
            out.writeLong(value - previous);
            previous = value;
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

    private static Change readChange(Unpacker in) throws IOException {
        long action = in.number();
        List<Instance> items = readInstances(in);
        if (action < 0 || action >= ACTIONS.size() || items.size() != 1) {
            throw new IOException("A stored change has action " + action + " and " + items.size() + " items");
        }
        List<Instance> previous = readInstances(in);
        Long eid = in.flag() ? Long.valueOf(in.number()) : null;
        Instant time = in.flag() ? Instant.ofEpochMilli(in.number()) : null;
        return new Change(
                ACTIONS.get((int) action), items.get(0), previous.isEmpty() ? null : previous.get(0), eid, time);
    }

    private static byte[] write(Body body) {
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        try {
            Encoder out = ENCODERS.binaryEncoder(plain, null);
            body.write(out);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Lz4Value.compress(VERSION, plain.toByteArray());
    }

    private static <T> T read(byte[] packed, Reader<T> reader) {
        if (packed.length > 0 && packed[0] != VERSION) {
            throw new UnavailableException("Stored in format " + packed[0] + ", which needs a later release");
        }
        try {
            return reader.read(new Unpacker(Lz4Value.expand(packed)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private interface Body {
        void write(Encoder out) throws IOException;
    }

    private interface Reader<T> {
        T read(Unpacker in) throws IOException;
    }
}

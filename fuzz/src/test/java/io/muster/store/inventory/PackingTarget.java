package io.muster.store.inventory;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;

import io.muster.fuzz.Target;
import io.muster.schemas.Action;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** A stored inventory or revision, before compression, whose checksum would let no damage through. */
public final class PackingTarget implements Target {
    private static final byte FORMAT = Packing.pack(List.of())[0];

    @Override
    public List<byte[]> seeds() throws IOException {
        Instance old = new Instance(1, 10, 2, "file:///opt/a");
        Instance fresh = new Instance(300, 11, 2, "");
        List<Revision.Change> changes = List.of(
                new Revision.Change(Action.ALTERED, fresh, old, 5L, Instant.EPOCH),
                new Revision.Change(Action.DELETED, old, null, null, null));
        return List.of(
                inflated(Packing.pack(List.of(old, fresh))),
                inflated(Packing.pack(new Revision(List.of(old), List.of(fresh), changes))));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        byte[] packed = deflated(input);
        Optional<List<Instance>> inventory = attempt(UncheckedIOException.class, () -> Packing.inventory(packed));
        inventory.ifPresent(read -> same(sorted(read), sorted(Packing.inventory(Packing.pack(read)))));
        Optional<Revision> revision = attempt(UncheckedIOException.class, () -> Packing.revision(packed));
        revision.ifPresent(read ->
                same(read.changes(), Packing.revision(Packing.pack(read)).changes()));
        return inventory.isPresent() || revision.isPresent();
    }

    private static List<String> sorted(List<Instance> instances) {
        return instances.stream().map(Instance::toString).sorted().toList();
    }

    private static byte[] inflated(byte[] packed) throws IOException {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed, 1, packed.length - 1))) {
            return in.readAllBytes();
        }
    }

    private static byte[] deflated(byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        packed.write(FORMAT);
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            out.write(plain);
        }
        return packed.toByteArray();
    }
}

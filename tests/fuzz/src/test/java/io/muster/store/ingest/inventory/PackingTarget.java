package io.muster.store.ingest.inventory;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;

import io.muster.fuzz.Target;
import io.muster.runtime.internal.storage.Lz4Value;
import io.muster.schemas.Action;
import io.muster.store.ingest.inventory.StoredInventory.Edits;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A stored inventory, its edits or a revision, before compression, whose checksum would let no damage through. */
public final class PackingTarget implements Target {
    private static final byte FORMAT = Packing.pack(List.of())[0];

    @Override
    public List<byte[]> seeds() {
        Instance old = new Instance(1, 10, 2, "file:///opt/a");
        Instance fresh = new Instance(300, 11, 2, "");
        List<Revision.Change> changes = List.of(
                new Revision.Change(Action.ALTERED, fresh, old, 5L, Instant.EPOCH),
                new Revision.Change(Action.DELETED, old, null, null, null));
        return List.of(
                Lz4Value.expand(Packing.pack(List.of(old, fresh))),
                Lz4Value.expand(Packing.pack(new Revision(List.of(old), List.of(fresh), changes))));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        byte[] packed = Lz4Value.compress(FORMAT, input);
        Optional<List<Instance>> inventory = attempt(UncheckedIOException.class, () -> Packing.inventory(packed));
        inventory.ifPresent(read -> same(sorted(read), sorted(Packing.inventory(Packing.pack(read)))));
        Optional<Revision> revision = attempt(UncheckedIOException.class, () -> Packing.revision(packed));
        revision.ifPresent(read ->
                same(read.changes(), Packing.revision(Packing.pack(read)).changes()));
        Optional<Edits> edits = attempt(UncheckedIOException.class, () -> Packing.edits(packed));
        edits.ifPresent(
                read -> same(read.software(), Packing.edits(Packing.pack(read)).software()));
        return inventory.isPresent() || edits.isPresent() || revision.isPresent();
    }

    private static List<String> sorted(List<Instance> instances) {
        return instances.stream().map(Instance::toString).sorted().toList();
    }
}

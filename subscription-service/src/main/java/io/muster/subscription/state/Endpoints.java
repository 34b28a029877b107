package io.muster.subscription.state;

import io.muster.core.internal.inventory.Applied;
import io.muster.core.internal.inventory.Inventory;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.internal.EndpointState;
import io.muster.schemas.internal.RecordBucket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * What one task knows of its endpoints. Records lie in small buckets: an event reads and writes one bucket, and a whole
 * inventory takes far fewer writes than it has records.
 */
public final class Endpoints {
    private static final int FEWEST_PER_BUCKET = 16;
    private static final int MOST_PER_BUCKET = 64;

    private final TypedStore<EndpointState> states;
    private final TypedStore<RecordBucket> buckets;

    public Endpoints(KeyValueStore<Bytes, byte[]> store) {
        states = new TypedStore<>(store, TypedStore.Kind.ENDPOINT, EndpointState.class);
        buckets = new TypedStore<>(store, TypedStore.Kind.BUCKET, RecordBucket.class);
    }

    /** An unknown endpoint has no header and no verdicts. */
    public EndpointState get(String endpoint) {
        return states.get(endpoint).orElseGet(() -> new EndpointState(endpoint, null, 0, 0, List.of(), Instant.EPOCH));
    }

    public List<String> after(String endpoint, int limit) {
        return states.namesAfter(endpoint, limit);
    }

    public List<SoftwareRecord> records(EndpointState state) {
        return read(state, IntStream.range(0, state.getBuckets()));
    }

    /** As much of the inventory as the report can touch. */
    public Inventory inventoryFor(EndpointState state, InventoryReport report) {
        if (state.getHeader().isEmpty()) {
            return Inventory.EMPTY;
        }
        Optional<Set<String>> scope = Inventory.scope(report);
        return Inventory.of(
                state.getHeader().get(),
                scope.isEmpty()
                        ? records(state)
                        : read(state, scope.get().stream().mapToInt(id -> bucketOf(id, state.getBuckets()))));
    }

    /** Stores what a report did to the inventory from {@link #inventoryFor}. */
    public void save(EndpointState before, Applied applied) {
        int records =
                before.getRecords() + applied.added().size() - applied.removed().size();
        int count = before.getBuckets() == 0 ? bucketsFor(records) : before.getBuckets();
        Map<Integer, List<SoftwareRecord>> changed = new HashMap<>();
        Stream.concat(applied.removed().stream(), applied.added().stream())
                .forEach(record -> changed.computeIfAbsent(bucketOf(record, count), bucket -> new ArrayList<>()));
        write(before.getEndpoint(), count, changed, applied.inventory().records());
        EndpointState after = new EndpointState(
                before.getEndpoint(),
                applied.inventory().header().orElseThrow(),
                count,
                records,
                before.getVerdicts(),
                before.getForgottenAt());
        save(records > count * MOST_PER_BUCKET ? spread(after) : after);
    }

    public void save(EndpointState state) {
        states.put(state.getEndpoint(), state);
    }

    public void deleteRecords(EndpointState state) {
        for (int bucket = 0; bucket < state.getBuckets(); bucket++) {
            buckets.delete(state.getEndpoint(), bucket);
        }
    }

    /** At least quadruples the buckets, so that growth costs a constant for each record. */
    private EndpointState spread(EndpointState state) {
        int count = bucketsFor(state.getRecords());
        Map<Integer, List<SoftwareRecord>> all = new HashMap<>();
        IntStream.range(0, count).forEach(bucket -> all.put(bucket, new ArrayList<>()));
        write(state.getEndpoint(), count, all, records(state));
        return EndpointState.newBuilder(state).setBuckets(count).build();
    }

    /** Fills the given buckets with those of the records that belong in them, and stores them. */
    private void write(
            String endpoint, int count, Map<Integer, List<SoftwareRecord>> empty, Iterable<SoftwareRecord> records) {
        for (SoftwareRecord record : records) {
            List<SoftwareRecord> bucket = empty.get(bucketOf(record, count));
            if (bucket != null) {
                bucket.add(record);
            }
        }
        empty.forEach((bucket, content) -> {
            if (content.isEmpty()) {
                buckets.delete(endpoint, bucket);
            } else {
                buckets.put(endpoint, bucket, new RecordBucket(content));
            }
        });
    }

    private List<SoftwareRecord> read(EndpointState state, IntStream numbers) {
        List<SoftwareRecord> records = new ArrayList<>();
        numbers.distinct()
                .forEach(number -> buckets.get(state.getEndpoint(), number)
                        .ifPresent(bucket -> records.addAll(bucket.getRecords())));
        return records;
    }

    private static int bucketsFor(int records) {
        return Math.max(1, Integer.highestOneBit(records / FEWEST_PER_BUCKET));
    }

    private static int bucketOf(SoftwareRecord record, int count) {
        return bucketOf(record.getSoftware().getSoftwareId(), count);
    }

    /** Part of the stored format: the language fixes what {@link String#hashCode} returns. */
    private static int bucketOf(String softwareId, int count) {
        int hash = softwareId.hashCode();
        return (hash ^ (hash >>> 16)) & (count - 1);
    }
}

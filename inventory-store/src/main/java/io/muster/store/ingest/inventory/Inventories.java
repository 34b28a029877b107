package io.muster.store.ingest.inventory;

import io.muster.core.internal.version.Platform;
import io.muster.schemas.Codec;
import io.muster.schemas.RunningKernel;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.internal.InventoryCopy;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.ingest.software.Catalog;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import jakarta.inject.Singleton;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The inventories as they are now. */
@Singleton
public final class Inventories {
    static final Codec<InventoryHeader> HEADER = Codec.of(InventoryHeader.class);

    private final Catalog catalog;

    Inventories(Catalog catalog) {
        this.catalog = catalog;
    }

    /** By endpoint number. An endpoint without an inventory is left out. */
    public Map<Integer, List<SoftwareRecord>> records(Sql sql, int[] endpoints) {
        Map<Integer, Instances> stored = new HashMap<>();
        stored(sql, endpoints).forEach((endpoint, inventory) -> stored.put(endpoint, inventory.all()));
        Map<Integer, Software> software = software(sql, stored.values().stream().flatMap(List::stream));
        Map<Integer, List<SoftwareRecord>> records = new HashMap<>();
        stored.forEach((endpoint, instances) -> records.put(endpoint, resolve(instances, software)));
        return records;
    }

    public Optional<InventoryCopy> copy(Sql sql, String id) {
        return Roster.find(sql, id)
                .flatMap(endpoint -> sql.statement(
                                "SELECT header, coalesce(empty_at, 'epoch') AS empty_at, " + StoredInventory.COLUMNS
                                        + " FROM inventory JOIN endpoint ON no = endpoint_no WHERE no = :endpoint")
                        .bind("endpoint", endpoint)
                        .first(row -> new InventoryCopy(
                                id,
                                HEADER.decode(row.bytes("header")),
                                resolve(sql, StoredInventory.read(row).all()),
                                row.time("empty_at"))));
    }

    static Map<Integer, StoredInventory> stored(Sql sql, int[] endpoints) {
        Map<Integer, StoredInventory> stored = new HashMap<>();
        sql.statement("SELECT endpoint_no, " + StoredInventory.COLUMNS
                        + " FROM inventory WHERE endpoint_no = ANY (:endpoints)")
                .bind("endpoints", endpoints)
                .each(row -> stored.put(row.integer("endpoint_no"), StoredInventory.read(row)));
        return stored;
    }

    Map<Integer, Software> software(Sql sql, Stream<Instance> instances) {
        return catalog.load(sql, numbers(instances).stream().boxed().collect(Collectors.toSet()));
    }

    List<SoftwareRecord> resolve(Sql sql, List<Instance> instances) {
        return resolve(instances, software(sql, instances.stream()));
    }

    static List<SoftwareRecord> resolve(List<Instance> instances, Map<Integer, Software> software) {
        return instances.stream().map(instance -> instance.resolve(software)).toList();
    }

    static BitSet numbers(Stream<Instance> instances) {
        BitSet numbers = new BitSet();
        instances.forEach(instance -> numbers.set(instance.software()));
        return numbers;
    }

    /** The operating system in a row of {@code inventory}. */
    public static Platform platform(Row row) {
        return Platform.of(SystemInfo.newBuilder()
                .setOsProduct(StoredText.decodeOrNull(row.textOrNull("os_product")))
                .setOsVersion(StoredText.decodeOrNull(row.textOrNull("os_version")))
                .build());
    }

    /** The running kernel that a row's header names. The header is null where there is no inventory. */
    public static @Nullable RunningKernel kernel(byte @Nullable [] header) {
        return header == null ? null : HEADER.decode(header).getKernel().orElse(null);
    }
}

package io.muster.store.ingest.software;

import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Software;
import io.muster.store.support.database.Sql;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the order in which to list each product's versions. */
final class ProductOrders {
    private ProductOrders() {}

    /**
     * The order of the records' package type or, where none has one, of the systems that they are on. A product is left
     * out if those disagree, or if it has only one record.
     *
     * @param products each name's software, by its number
     */
    static Map<String, VersionOrder> of(Sql sql, Map<String, Map<Integer, Software>> products) {
        Map<String, VersionOrder> agreed = new HashMap<>();
        Map<String, Set<VersionOrder>> orders = new HashMap<>();
        Map<String, BitSet> untyped = new HashMap<>();
        Map<Integer, BitSet> holders = new HashMap<>();
        products.forEach((name, records) -> {
            if (records.size() > 1) {
                Set<VersionOrder> named = EnumSet.noneOf(VersionOrder.class);
                records.values().forEach(software -> Platform.orderOf(software).ifPresent(named::add));
                orders.put(name, named);
                if (named.isEmpty()) {
                    BitSet endpoints = new BitSet();
                    untyped.put(name, endpoints);
                    records.keySet().forEach(number -> holders.put(number, endpoints));
                }
            }
        });
        if (!untyped.isEmpty()) {
            Holders.collect(sql, holders);
            Map<VersionOrder, BitSet> systems = endpointsByOrder(sql);
            untyped.forEach((name, endpoints) -> orders.put(name, ordersOf(endpoints, systems)));
        }
        orders.forEach((name, found) -> {
            if (found.size() == 1) {
                agreed.put(name, found.iterator().next());
            }
        });
        return agreed;
    }

    private static Set<VersionOrder> ordersOf(BitSet endpoints, Map<VersionOrder, BitSet> systems) {
        return systems.entrySet().stream()
                .filter(system -> system.getValue().intersects(endpoints))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    private static Map<VersionOrder, BitSet> endpointsByOrder(Sql sql) {
        Map<String, VersionOrder> byProduct = new HashMap<>();
        Map<VersionOrder, BitSet> endpoints = new EnumMap<>(VersionOrder.class);
        sql.statement("SELECT endpoint_no, os_product FROM inventory WHERE os_product IS NOT NULL")
                .each(row -> {
                    VersionOrder order =
                            byProduct.computeIfAbsent(row.text("os_product"), name -> new Platform(name, "").order());
                    endpoints.computeIfAbsent(order, unused -> new BitSet()).set(row.integer("endpoint_no"));
                });
        return endpoints;
    }
}

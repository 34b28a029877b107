package io.muster.store.ingest.software;

import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Software;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What is installed across the fleet, by name and version. */
@Singleton
public final class Installations {
    private final Catalog catalog;

    /**
     * One version of a product.
     *
     * @param software the numbers of its records, which differ in architecture or tag
     */
    public record Release(String name, @Nullable String version, List<Integer> software) {}

    Installations(Catalog catalog) {
        this.catalog = catalog;
    }

    /** The installed releases of a name, identifier or glob, or all of them: by name, then newest first. */
    public List<Release> named(Sql sql, @Nullable String name, @Nullable String version) {
        return find(sql, Holders.matching(name, version));
    }

    public List<Release> search(Sql sql, @Nullable String typed) {
        return find(
                sql,
                new Where().andIfGiven(Holders.LISTED_NAME + " ILIKE :name", "name", StoredText.likeSearch(typed)));
    }

    /** The numbers of the endpoints that have each of these releases. */
    public static List<BitSet> holders(Sql sql, List<Release> releases) {
        Map<Integer, BitSet> bySoftware = new HashMap<>();
        List<BitSet> holders = new ArrayList<>();
        for (Release release : releases) {
            BitSet endpoints = new BitSet();
            release.software().forEach(number -> bySoftware.put(number, endpoints));
            holders.add(endpoints);
        }
        Holders.collect(sql, bySoftware);
        return holders;
    }

    private List<Release> find(Sql sql, Where where) {
        where.and(Holders.IS_HELD);
        List<Integer> numbers = sql.statement("SELECT no FROM software s" + where.clause())
                .bind(where)
                .list(row -> row.integer("no"));
        Map<String, Map<Integer, Software>> products = new TreeMap<>();
        catalog.load(sql, Set.copyOf(numbers))
                .forEach((number, software) -> products.computeIfAbsent(
                                Catalog.listedName(software), name -> new HashMap<>())
                        .put(number, software));
        List<Release> releases = new ArrayList<>();
        Map<String, VersionOrder> orders = ProductOrders.of(sql, products);
        products.forEach((name, records) ->
                releases.addAll(releases(name, records, orders.getOrDefault(name, VersionOrder.DPKG))));
        return releases;
    }

    private static List<Release> releases(String name, Map<Integer, Software> records, VersionOrder order) {
        // Versions that order alike, such as 1.0 and 1.00, stay apart.
        Map<String, List<Integer>> versions = new TreeMap<>(order.reversed().thenComparing(Comparator.naturalOrder()));
        List<Integer> unversioned = new ArrayList<>();
        records.forEach((number, software) -> software.getVersion()
                .map(version -> versions.computeIfAbsent(version, unused -> new ArrayList<>()))
                .orElse(unversioned)
                .add(number));
        List<Release> releases = new ArrayList<>();
        versions.forEach((version, software) -> releases.add(new Release(name, version, software)));
        if (!unversioned.isEmpty()) {
            releases.add(new Release(name, null, unversioned));
        }
        return releases;
    }
}

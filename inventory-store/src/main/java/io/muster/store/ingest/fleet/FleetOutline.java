package io.muster.store.ingest.fleet;

import io.muster.core.internal.software.Fleet;
import io.muster.schemas.Software;
import io.muster.store.ingest.inventory.Inventories;
import io.muster.store.ingest.software.Catalog;
import io.muster.store.ingest.software.Holders;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads who is in the fleet and who has some software, from the catalog and without reading any inventory. */
@Singleton
public final class FleetOutline {
    /** A name that is enrolled counts before it has been assessed. */
    private static final String MEMBERS = """
            SELECT m.id, e.no, coalesce(p.labels, '{}') AS labels,
                   i.endpoint_no IS NOT NULL AS reported, i.os_product, i.os_version
            FROM (SELECT id FROM endpoint UNION SELECT id FROM enrollment WHERE revoked_at IS NULL) m
                LEFT JOIN endpoint e ON e.id = m.id LEFT JOIN inventory i ON i.endpoint_no = e.no
                LEFT JOIN profile p ON p.id = m.id
            ORDER BY m.id
            """;

    private final Catalog catalog;

    public FleetOutline(Catalog catalog) {
        this.catalog = catalog;
    }

    /** With the software that passes the test, or with none if there is no test. */
    public Fleet read(Sql sql, @Nullable Predicate<Software> wanted) {
        List<Fleet.Member> members = new ArrayList<>();
        Map<Integer, Integer> positions = new HashMap<>();
        sql.statement(MEMBERS).each(row -> {
            Integer number = row.integerOrNull("no");
            if (number != null) {
                positions.put(number, members.size());
            }
            members.add(new Fleet.Member(
                    row.text("id"),
                    StoredJson.readMap(row.text("labels")),
                    row.flag("reported") ? Inventories.platform(row) : null));
        });
        return new Fleet(members, wanted == null ? List.of() : installed(sql, wanted, positions));
    }

    private List<Fleet.Installed> installed(Sql sql, Predicate<Software> wanted, Map<Integer, Integer> positions) {
        Map<Integer, Fleet.Installed> found = new TreeMap<>();
        catalog.load(sql, Set.copyOf(Holders.installed(sql))).forEach((number, software) -> {
            if (wanted.test(software)) {
                found.put(number, new Fleet.Installed(software, new BitSet()));
            }
        });
        Holders.each(sql, found.keySet(), (number, endpoints) -> {
            BitSet holders = Objects.requireNonNull(found.get(number)).holders();
            endpoints.mapToObj(positions::get).filter(Objects::nonNull).forEach(holders::set);
        });
        return List.copyOf(found.values());
    }
}

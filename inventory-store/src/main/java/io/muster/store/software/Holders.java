package io.muster.store.software;

import io.muster.store.api.Parameters;
import io.muster.store.database.Columns;
import io.muster.store.database.Sql;
import io.muster.store.database.StoredText;
import io.muster.store.database.Where;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which endpoints have each piece of software, as one bitmap for every 1,024 endpoints. A row for each endpoint and
 * package would take about a hundred times the space.
 */
public final class Holders {
    static final int BLOCK = 1024;

    /** What software is listed under: its name, or its identifier when it has none. */
    static final String LISTED_NAME = "coalesce(s.name, s.software_id)";

    static final String IS_HELD = "h.endpoints <> 0::bit(1024)";

    private Holders() {}

    /** The numbers of the software that is installed anywhere. */
    public static List<Integer> installed(Sql sql) {
        return sql.list(
                "SELECT DISTINCT software_no FROM holder h WHERE " + IS_HELD, row -> row.integer("software_no"));
    }

    /** The numbers of the endpoints that have any of this software. */
    public static int[] of(Sql sql, int[] software) {
        IntStream.Builder endpoints = IntStream.builder();
        sql.each(
                "SELECT block, bit_or(endpoints) AS endpoints FROM holder WHERE software_no = ANY (?) GROUP BY block",
                row -> members(row.integer("block"), row.text("endpoints")).forEach(endpoints),
                software);
        return endpoints.build().toArray();
    }

    /** The numbers of the endpoints that have software of this name, identifier or glob. */
    public static int[] of(Sql sql, @Nullable String name, @Nullable String version) {
        Where where = matching(name, version);
        return of(
                sql,
                sql
                        .list("SELECT no FROM software s" + where.clause(), row -> row.integer("no"), where.arguments())
                        .stream()
                        .mapToInt(Integer::intValue)
                        .toArray());
    }

    /** Drops the empty rows that only revisions from before this time needed. */
    public static void prune(Sql sql, Instant horizon) {
        sql.update("DELETE FROM holder h WHERE NOT " + IS_HELD + " AND mentioned_at < ?", horizon);
    }

    /** Over {@code software s}. A glob ignores case. */
    static Where matching(@Nullable String name, @Nullable String version) {
        Where where = new Where().andIfGiven("s.version = ?", StoredText.encodeOrNull(Parameters.given(version)));
        if (name == null || name.isEmpty()) {
            return where;
        }
        if (StoredText.isGlob(name)) {
            return where.and(LISTED_NAME + " ILIKE ?", StoredText.likeGlob(name));
        }
        String wanted = StoredText.encode(name);
        return where.and(equalTo(LISTED_NAME) + " OR " + equalTo("s.software_id"), wanted, wanted, wanted, wanted);
    }

    /** A comparison that can use the index on the value's prefix. It takes its argument twice. */
    private static String equalTo(String value) {
        return "left(" + value + ", 200) = left(?, 200) AND " + value + " = ?";
    }

    static IntStream members(int block, String bits) {
        return IntStream.range(0, BLOCK).filter(i -> bits.charAt(i) == '1').map(i -> block * BLOCK + i);
    }

    /** The changes of a whole batch, which touch each row once however many endpoints share it. */
    public static final class Update {
        private final Map<Place, byte[]> gained = new HashMap<>();
        private final Map<Place, byte[]> lost = new HashMap<>();

        public void add(int software, int endpoint) {
            mark(gained, software, endpoint);
        }

        /** Also for software that came and went: its row keeps it in the catalog while history names it. */
        public void remove(int software, int endpoint) {
            mask(gained, software, endpoint);
            mark(lost, software, endpoint);
        }

        /** No revision of the batch may be later than {@code time}. The caller holds the inventories' lock. */
        public void write(Sql sql, Instant time) {
            write(sql, gained, time, """
                    INSERT INTO holder AS h
                    SELECT software, block, ('x' || mask)::bit(1024), ?::timestamptz
                    FROM unnest(?::integer[], ?::integer[], ?::text[]) AS u (software, block, mask)
                    ON CONFLICT (software_no, block) DO UPDATE SET endpoints = h.endpoints | excluded.endpoints
                    """);
            write(sql, lost, time, """
                    UPDATE holder h
                    SET endpoints = endpoints & ~ ('x' || mask)::bit(1024), mentioned_at = greatest(mentioned_at, ?)
                    FROM unnest(?::integer[], ?::integer[], ?::text[]) AS u (software, block, mask)
                    WHERE h.software_no = u.software AND h.block = u.block
                    """);
        }

        private static void write(Sql sql, Map<Place, byte[]> masks, Instant time, String command) {
            if (masks.isEmpty()) {
                return;
            }
            var places = new Columns<>(masks.keySet());
            sql.update(
                    command,
                    time,
                    places.integers(Place::software),
                    places.integers(Place::block),
                    places.texts(place -> HexFormat.of().formatHex(masks.get(place))));
        }

        private static void mark(Map<Place, byte[]> masks, int software, int endpoint) {
            int bit = endpoint % BLOCK;
            mask(masks, software, endpoint)[bit / Byte.SIZE] |= (byte) (0x80 >> (bit % Byte.SIZE));
        }

        private static byte[] mask(Map<Place, byte[]> masks, int software, int endpoint) {
            return masks.computeIfAbsent(new Place(software, endpoint / BLOCK), place -> new byte[BLOCK / Byte.SIZE]);
        }

        private record Place(int software, int block) {}
    }
}

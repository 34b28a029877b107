package io.muster.store.ingest.software;

import io.muster.store.support.http.Parameters;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import java.time.Instant;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which endpoints have each piece of software, as a matrix of bits in tiles of 32 pieces by 128 endpoints. A row for
 * each endpoint and package would take many times the space, and a new inventory would write thousands.
 */
public final class Holders {
    /** What software is listed under: its name, or its identifier when it has none. */
    static final String LISTED_NAME = "coalesce(s.name, s.software_id)";

    private static final int SHELF = 32;
    private static final int BLOCK = 128;

    /** The bits of the software {@code s} in the tile {@code h}. */
    private static final String LINE = "substring(h.bits FROM s.no % 32 * 128 + 1 FOR 128)";

    private static final String HOLDS = "h.shelf = s.no / 32 AND " + LINE + " <> 0::bit(128)";

    /** Over {@code software s}. As an EXISTS it would become a join that reads every tile. */
    static final String IS_HELD = "coalesce((SELECT true FROM holder h WHERE " + HOLDS + " LIMIT 1), false)";

    private static final String TILES = " FROM unnest(?::integer[]) AS s (no) JOIN holder h ON " + HOLDS;

    private Holders() {}

    /** The numbers of the software that is installed anywhere. */
    public static List<Integer> installed(Sql sql) {
        return sql.list("SELECT no FROM software s WHERE " + IS_HELD, row -> row.integer("no"));
    }

    /** The numbers of the endpoints that have any of this software. */
    public static int[] of(Sql sql, int[] software) {
        IntStream.Builder endpoints = IntStream.builder();
        sql.each(
                "SELECT block, bit_or(" + LINE + ") AS line" + TILES + " GROUP BY block",
                row -> members(row).forEach(endpoints),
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

    /** Adds the numbers of the endpoints that have a piece of software to the set under its number. */
    static void collect(Sql sql, Map<Integer, BitSet> bySoftware) {
        sql.each(
                "SELECT no, block, " + LINE + " AS line" + TILES,
                row -> members(row).forEach(Objects.requireNonNull(bySoftware.get(row.integer("no")))::set),
                new Columns<>(bySoftware.keySet()).integers(Integer::intValue));
    }

    /** Drops empty tiles, and lets go of the software that only revisions from before this time needed. */
    public static void prune(Sql sql, Instant horizon) {
        sql.update("DELETE FROM holder WHERE bits = 0::bit(4096)");
        sql.update("DELETE FROM former_software WHERE mentioned_at < ?", horizon);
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

    private static IntStream members(Row row) {
        int first = row.integer("block") * BLOCK;
        String line = row.text("line");
        return IntStream.range(0, BLOCK).filter(i -> line.charAt(i) == '1').map(i -> first + i);
    }

    /** The changes of a whole batch, which touch each tile once however many endpoints share it. */
    public static final class Update {
        private final Map<Tile, byte[]> gained = new HashMap<>();
        private final Map<Tile, byte[]> lost = new HashMap<>();
        private final BitSet former = new BitSet();

        public void add(int software, int endpoint) {
            mark(gained, software, endpoint);
        }

        /** Also for software that came and went, which must stay in the catalog while history names it. */
        public void remove(int software, int endpoint) {
            mark(lost, software, endpoint);
            former.set(software);
        }

        /** No revision of the batch may be later than {@code time}. The caller holds the inventories' lock. */
        public void write(Sql sql, Instant time) {
            write(sql, gained, """
                    INSERT INTO holder AS h
                    SELECT shelf, block, ('x' || mask)::bit(4096)
                    FROM unnest(?::integer[], ?::integer[], ?::text[]) AS u (shelf, block, mask)
                    ON CONFLICT (shelf, block) DO UPDATE SET bits = h.bits | excluded.bits
                    """);
            write(sql, lost, """
                    UPDATE holder h SET bits = bits & ~ ('x' || mask)::bit(4096)
                    FROM unnest(?::integer[], ?::integer[], ?::text[]) AS u (shelf, block, mask)
                    WHERE h.shelf = u.shelf AND h.block = u.block
                    """);
            if (!former.isEmpty()) {
                sql.update("""
                        INSERT INTO former_software AS f SELECT unnest(?::integer[]), ?::timestamptz
                        ON CONFLICT (software_no) DO UPDATE
                        SET mentioned_at = greatest(f.mentioned_at, excluded.mentioned_at)
                        """, former.stream().toArray(), time);
            }
        }

        private static void write(Sql sql, Map<Tile, byte[]> masks, String command) {
            if (masks.isEmpty()) {
                return;
            }
            var tiles = new Columns<>(masks.keySet());
            sql.update(
                    command,
                    tiles.integers(Tile::shelf),
                    tiles.integers(Tile::block),
                    tiles.texts(tile -> HexFormat.of().formatHex(masks.get(tile))));
        }

        private static void mark(Map<Tile, byte[]> masks, int software, int endpoint) {
            byte[] mask = masks.computeIfAbsent(
                    new Tile(software / SHELF, endpoint / BLOCK), tile -> new byte[SHELF * BLOCK / Byte.SIZE]);
            int bit = software % SHELF * BLOCK + endpoint % BLOCK;
            mask[bit / Byte.SIZE] |= (byte) (0x80 >> (bit % Byte.SIZE));
        }

        private record Tile(int shelf, int block) {}
    }
}

package io.muster.store.ingest.software;

import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import io.muster.store.support.http.Parameters;
import java.time.Instant;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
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
    public static final String IS_HELD = "coalesce((SELECT true FROM holder h WHERE " + HOLDS + " LIMIT 1), false)";

    private static final String TILES = " FROM unnest(:software::integer[]) AS s (no) JOIN holder h ON " + HOLDS;

    private Holders() {}

    /** The numbers of the software that is installed anywhere. */
    public static List<Integer> installed(Sql sql) {
        return sql.statement("SELECT no FROM software s WHERE " + IS_HELD).list(row -> row.integer("no"));
    }

    /** The numbers of the endpoints that have any of this software. */
    public static int[] of(Sql sql, int[] software) {
        IntStream.Builder endpoints = IntStream.builder();
        sql.statement("SELECT block, bit_or(" + LINE + ") AS line" + TILES + " GROUP BY block")
                .bind("software", software)
                .each(row -> members(row).forEach(endpoints));
        return endpoints.build().toArray();
    }

    /** The numbers of the endpoints that have software of this name, identifier or glob. */
    public static int[] of(Sql sql, @Nullable String name, @Nullable String version) {
        Where where = matching(name, version);
        return of(
                sql,
                sql.statement("SELECT no FROM software s" + where.clause())
                        .bind(where)
                        .integers());
    }

    /** Adds the numbers of the endpoints that have a piece of software to the set under its number. */
    static void collect(Sql sql, Map<Integer, BitSet> bySoftware) {
        each(
                sql,
                bySoftware.keySet(),
                (software, endpoints) -> endpoints.forEach(Objects.requireNonNull(bySoftware.get(software))::set));
    }

    /** Visits the numbers of the endpoints that have each piece of software, some at a time. */
    public static void each(Sql sql, Set<Integer> software, BiConsumer<Integer, IntStream> visitor) {
        sql.statement("SELECT no, block, " + LINE + " AS line" + TILES)
                .bind("software", new Columns<>(software).integers(Integer::intValue))
                .each(row -> visitor.accept(row.integer("no"), members(row)));
    }

    /** Over {@code software s}. A glob ignores case. */
    static Where matching(@Nullable String name, @Nullable String version) {
        Where where = new Where()
                .andIfGiven("s.version = :version", "version", StoredText.encodeOrNull(Parameters.given(version)));
        if (name == null || name.isEmpty()) {
            return where;
        }
        if (StoredText.isGlob(name)) {
            return where.and(LISTED_NAME + " ILIKE :name").bind("name", StoredText.likeGlob(name));
        }
        return where.and(equalsName(LISTED_NAME) + " OR " + equalsName("s.software_id"))
                .bind("name", StoredText.encode(name));
    }

    /** A comparison that can use the index on the value's prefix. */
    private static String equalsName(String value) {
        return "left(" + value + ", 200) = left(:name, 200) AND " + value + " = :name";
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

        /**
         * No revision of the batch may be later than {@code time}. All writers share these rows, so this comes last in
         * a transaction, and locks them in their order.
         */
        public void write(Sql sql, Instant time) {
            Set<Tile> touched =
                    new TreeSet<>(Comparator.comparingInt(Tile::shelf).thenComparingInt(Tile::block));
            touched.addAll(gained.keySet());
            touched.addAll(lost.keySet());
            // A tile that only loses bits has no mask here. It is locked and left as it is.
            write(sql, touched, gained, """
                    INSERT INTO holder AS h
                    SELECT shelf, block, ('x' || coalesce(mask, '0'))::bit(4096)
                    FROM unnest(:shelves::integer[], :blocks::integer[], :masks::text[]) AS u (shelf, block, mask)
                    ON CONFLICT (shelf, block) DO UPDATE SET bits = h.bits | excluded.bits
                    WHERE excluded.bits <> 0::bit(4096)
                    """);
            write(sql, lost.keySet(), lost, """
                    UPDATE holder h SET bits = bits & ~ ('x' || mask)::bit(4096)
                    FROM unnest(:shelves::integer[], :blocks::integer[], :masks::text[]) AS u (shelf, block, mask)
                    WHERE h.shelf = u.shelf AND h.block = u.block
                    """);
            if (!former.isEmpty()) {
                sql.statement("""
                        INSERT INTO former_software AS f SELECT unnest(:software::integer[]), :time::timestamptz
                        ON CONFLICT (software_no) DO UPDATE
                        SET mentioned_at = greatest(f.mentioned_at, excluded.mentioned_at)
                        """)
                        .bind("software", former.stream().toArray())
                        .bind("time", time)
                        .update();
            }
        }

        private static void write(Sql sql, Set<Tile> which, Map<Tile, byte[]> masks, String command) {
            if (which.isEmpty()) {
                return;
            }
            var tiles = new Columns<>(which);
            sql.statement(command)
                    .bind("shelves", tiles.integers(Tile::shelf))
                    .bind("blocks", tiles.integers(Tile::block))
                    .bind("masks", tiles.texts(tile -> {
                        byte[] mask = masks.get(tile);
                        return mask == null ? null : HexFormat.of().formatHex(mask);
                    }))
                    .update();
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

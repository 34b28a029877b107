package io.muster.store.ingest.software;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.muster.schemas.RecordContent;
import io.muster.schemas.Software;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sha256;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Numbers software by the hash of its content, so that one endpoint cannot change what another has. */
@Singleton
public final class Catalog {
    private static final int CACHE_BYTES = 64 << 20;
    private static final int OVERHEAD_BYTES = 500;
    private static final int FIELDS = 10;

    // A row never changes and its number is never given out again, so no replica's cache can be out of date.
    private final Cache<Integer, Software> cache = Caffeine.newBuilder()
            .maximumWeight(CACHE_BYTES)
            .weigher((Integer number, Software software) -> weight(software))
            .build();

    // Holds only committed rows, and only until it is full or any replica prunes.
    private final Map<Software, Integer> numbered = new HashMap<>();
    private long numberedBytes;
    private long prunings;

    /** Software without a name goes by its identifier. */
    public static String listedName(Software software) {
        return software.getName().orElse(software.getSoftwareId());
    }

    public Map<Integer, Software> load(Sql sql, Set<Integer> numbers) {
        Map<Integer, Software> found = new HashMap<>(cache.getAllPresent(numbers));
        int[] missing = numbers.stream()
                .filter(number -> !found.containsKey(number))
                .mapToInt(Integer::intValue)
                .toArray();
        if (missing.length > 0) {
            sql.each(
                    "SELECT * FROM software WHERE no = ANY (?)",
                    row -> found.put(row.integer("no"), cache.get(row.integer("no"), number -> read(row))),
                    missing);
        }
        return found;
    }

    /**
     * Tells the number of each piece of software, which is stored, with its bytes, if it is new. The caller holds the
     * inventories' lock, and calls this once in a transaction.
     */
    public synchronized void number(
            Sql sql,
            List<Software> software,
            Map<String, RecordContent> contents,
            BiConsumer<Software, Integer> found) {
        long pruned = sql.count("SELECT count FROM software_prunings");
        if (pruned != prunings || numberedBytes > CACHE_BYTES) {
            numbered.clear();
            numberedBytes = 0;
            prunings = pruned;
        }
        List<Software> missing = new ArrayList<>();
        for (Software each : software) {
            Integer number = numbered.get(each);
            if (number == null) {
                missing.add(each);
            } else {
                found.accept(each, number);
            }
        }
        if (!missing.isEmpty()) {
            Map<Software, Integer> numbers =
                    findOrInsert(sql, missing.stream().distinct().toList(), contents);
            missing.forEach(each -> found.accept(each, Objects.requireNonNull(numbers.get(each))));
        }
    }

    private Map<Software, Integer> findOrInsert(Sql sql, List<Software> software, Map<String, RecordContent> contents) {
        Map<Software, Integer> numbers = new HashMap<>();
        Map<ByteBuffer, Software> unknown = new LinkedHashMap<>();
        software.forEach(each -> unknown.put(ByteBuffer.wrap(hash(each)), each));
        sql.each(
                "SELECT no, hash FROM software WHERE hash = ANY (?)",
                row -> numbers.put(unknown.remove(ByteBuffer.wrap(row.bytes("hash"))), row.integer("no")),
                (Object) hashes(unknown));
        numbered.putAll(numbers);
        numberedBytes += numbers.keySet().stream().mapToLong(Catalog::weight).sum();
        if (!unknown.isEmpty()) {
            sql.each(
                    """
                    INSERT INTO software (hash, software_id, name, version, version_scheme, architecture, purl,
                                          source_name, source_version, tag_type, content_hash)
                    SELECT * FROM unnest(?::bytea[], ?::text[], ?::text[], ?::text[], ?::text[], ?::text[], ?::text[],
                                         ?::text[], ?::text[], ?::text[], ?::text[])
                    RETURNING no, hash
                    """,
                    row -> numbers.put(unknown.get(ByteBuffer.wrap(row.bytes("hash"))), row.integer("no")),
                    columns(unknown));
            storeContents(sql, unknown.values(), contents);
        }
        return numbers;
    }

    /** The numbers of all software that has one of these identifiers. */
    public static BitSet identified(Sql sql, Collection<String> softwareIds) {
        BitSet numbers = new BitSet();
        if (!softwareIds.isEmpty()) {
            sql.each("""
                    SELECT no FROM unnest(?::text[]) AS u (id)
                    JOIN software ON left(software_id, 200) = left(u.id, 200) AND software_id = u.id
                    """, row -> numbers.set(row.integer("no")), (Object)
                    new Columns<>(softwareIds).texts(StoredText::encode));
        }
        return numbers;
    }

    /** Removes the software that no endpoint has or had. The caller holds the inventories' lock. */
    public static void prune(Sql sql) {
        sql.update("""
                WITH gone AS (
                    DELETE FROM software s
                    WHERE NOT EXISTS (SELECT 1 FROM former_software f WHERE f.software_no = s.no) AND NOT %s
                    RETURNING no)
                UPDATE software_prunings SET count = count + 1 WHERE EXISTS (SELECT 1 FROM gone)
                """.formatted(Holders.IS_HELD));
        sql.update("""
                DELETE FROM record_content c
                WHERE NOT EXISTS (SELECT 1 FROM software s WHERE s.content_hash = c.content_hash)
                """);
    }

    private static void storeContents(Sql sql, Collection<Software> software, Map<String, RecordContent> contents) {
        var rows = new Columns<>(software.stream()
                .flatMap(each -> each.getContentHash().map(contents::get).stream())
                .toList());
        sql.update(
                """
                INSERT INTO record_content SELECT * FROM unnest(?::text[], ?::integer[], ?::integer[], ?::bytea[])
                ON CONFLICT DO NOTHING
                """,
                rows.texts(content -> StoredText.encode(content.getContentHash())),
                rows.integers(RecordContent::getDataModelPen),
                rows.integers(RecordContent::getDataModelType),
                rows.bytes(RecordContent::getContent));
    }

    private static byte[][] hashes(Map<ByteBuffer, Software> software) {
        return new Columns<>(software.keySet()).bytes(hash -> hash);
    }

    private static Object[] columns(Map<ByteBuffer, Software> software) {
        var rows = new Columns<>(software.values().stream().map(Catalog::fields).toList());
        Object[] columns = new Object[1 + FIELDS];
        columns[0] = hashes(software);
        for (int i = 0; i < FIELDS; i++) {
            int field = i;
            columns[1 + i] = rows.texts(row -> StoredText.encodeOrNull(row[field]));
        }
        return columns;
    }

    /** Each field with its position and length, so that no two values run together and a later field can be added. */
    static byte[] hash(Software software) {
        StringBuilder content = new StringBuilder();
        @Nullable String[] fields = fields(software);
        for (int i = 0; i < fields.length; i++) {
            String field = fields[i];
            if (field != null) {
                content.append(i).append(':').append(field.length()).append(':').append(field);
            }
        }
        return Sha256.of(content.toString().getBytes(StandardCharsets.UTF_8));
    }

    private static @Nullable String[] fields(Software software) {
        return new @Nullable String[] {
            software.getSoftwareId(),
            software.getName().orElse(null),
            software.getVersion().orElse(null),
            software.getVersionScheme().orElse(null),
            software.getArchitecture().orElse(null),
            software.getPurl().orElse(null),
            software.getSourceName().orElse(null),
            software.getSourceVersion().orElse(null),
            software.getTagType().orElse(null),
            software.getContentHash().orElse(null)
        };
    }

    private static Software read(Row row) {
        return new Software(
                StoredText.decode(row.text("software_id")),
                text(row, "name"),
                text(row, "version"),
                text(row, "version_scheme"),
                text(row, "architecture"),
                text(row, "purl"),
                text(row, "source_name"),
                text(row, "source_version"),
                text(row, "tag_type"),
                text(row, "content_hash"));
    }

    private static @Nullable String text(Row row, String column) {
        return StoredText.decodeOrNull(row.textOrNull(column));
    }

    private static int weight(Software software) {
        return OVERHEAD_BYTES
                + Arrays.stream(fields(software))
                        .filter(Objects::nonNull)
                        .mapToInt(String::length)
                        .sum();
    }
}

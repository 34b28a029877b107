package io.muster.store.ingest.software;

import io.muster.schemas.RecordContent;
import io.muster.schemas.Software;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.Statement;
import io.muster.store.support.database.StoredText;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Adds software to the catalog, and tells its numbers. A number that is looked up is locked against pruning. Locking
 * every number of every inventory would be slow, so a number is remembered once a transaction that uses it has
 * committed. Pruning raises a counter to end that, and waits for the transactions that read the counter before.
 */
@Singleton
public final class CatalogWriter {
    private static final List<String> COLUMNS = List.of(
            "software_id",
            "name",
            "version",
            "version_scheme",
            "architecture",
            "purl",
            "source_name",
            "source_version",
            "tag_type",
            "content_hash");

    /**
     * Numbers follow the order of the report, because an inventory then packs much smaller. Rows are inserted in the
     * order of their hashes, which all writers share.
     */
    private static final String INSERT = """
            WITH numbered AS MATERIALIZED (
                SELECT nextval(pg_get_serial_sequence('software', 'no')), u.*
                FROM unnest(:hashes::bytea[], :%s::text[]) AS u (hash))
            INSERT INTO software (no, hash, %s) OVERRIDING SYSTEM VALUE SELECT * FROM numbered ORDER BY hash
            ON CONFLICT (hash) DO NOTHING RETURNING no, hash
            """.formatted(String.join("::text[], :", COLUMNS), String.join(", ", COLUMNS));

    private volatile Remembered remembered = new Remembered(-1);

    /** The numbers that hold while the count of prunings is this one. */
    private record Remembered(long prunings, Map<Software, Integer> numbers, AtomicLong bytes) {
        Remembered(long prunings) {
            this(prunings, new ConcurrentHashMap<>(), new AtomicLong());
        }

        void add(Map<Software, Integer> more) {
            numbers.putAll(more);
            bytes.addAndGet(more.keySet().stream().mapToLong(Catalog::weight).sum());
        }
    }

    /**
     * Tells the number of each piece of software, which is stored, with its bytes, if it is new. The caller has locked
     * its endpoints, which gives the transaction the ID that pruning waits for, and must record each number with
     * {@link Holders.Update}.
     */
    public void number(
            Sql sql,
            List<Software> software,
            Map<String, RecordContent> contents,
            BiConsumer<Software, Integer> found) {
        Remembered current =
                remembered(sql.statement("SELECT count FROM software_prunings").count());
        List<Software> missing = new ArrayList<>();
        for (Software each : software) {
            Integer number = current.numbers().get(each);
            if (number == null) {
                missing.add(each);
            } else {
                found.accept(each, number);
            }
        }
        if (!missing.isEmpty()) {
            Map<Software, Integer> numbers =
                    lockOrInsert(sql, missing.stream().distinct().toList(), contents);
            missing.forEach(each -> found.accept(each, Objects.requireNonNull(numbers.get(each))));
            sql.afterCommit(() -> current.add(numbers));
        }
    }

    private Remembered remembered(long prunings) {
        Remembered current = remembered;
        if (current.prunings() != prunings || current.bytes().get() > Catalog.CACHE_BYTES) {
            current = new Remembered(prunings);
            remembered = current;
        }
        return current;
    }

    private static Map<Software, Integer> lockOrInsert(
            Sql sql, List<Software> software, Map<String, RecordContent> contents) {
        Map<Software, Integer> numbers = new HashMap<>();
        Map<ByteBuffer, Software> unknown = new LinkedHashMap<>();
        software.forEach(each -> unknown.put(ByteBuffer.wrap(Catalog.hash(each)), each));
        Consumer<Row> take = row -> numbers.put(unknown.remove(ByteBuffer.wrap(row.bytes("hash"))), row.integer("no"));
        List<Software> added = new ArrayList<>();
        // Another writer may add a row between the two statements.
        while (!unknown.isEmpty()) {
            sql.statement("SELECT no, hash FROM software WHERE hash = ANY (:hashes) FOR KEY SHARE")
                    .bind("hashes", new Columns<>(unknown.keySet()).bytes(hash -> hash))
                    .each(take);
            if (!unknown.isEmpty()) {
                added.addAll(unknown.values());
                insert(sql, unknown).each(take);
            }
        }
        storeContents(sql, added, contents);
        return numbers;
    }

    private static Statement insert(Sql sql, Map<ByteBuffer, Software> software) {
        var rows = new Columns<>(software.values().stream().map(Catalog::fields).toList());
        Statement insert = sql.statement(INSERT).bind("hashes", new Columns<>(software.keySet()).bytes(hash -> hash));
        for (int i = 0; i < COLUMNS.size(); i++) {
            int field = i;
            insert.bind(COLUMNS.get(i), rows.texts(row -> StoredText.encodeOrNull(row[field])));
        }
        return insert;
    }

    private static void storeContents(Sql sql, Collection<Software> software, Map<String, RecordContent> contents) {
        Map<String, RecordContent> sorted = new TreeMap<>();
        software.forEach(each -> each.getContentHash()
                .map(contents::get)
                .ifPresent(content -> sorted.put(content.getContentHash(), content)));
        if (sorted.isEmpty()) {
            return;
        }
        var rows = new Columns<>(sorted.values());
        // The update changes nothing. It locks a row that is there against pruning.
        sql.statement("""
                        INSERT INTO record_content
                        SELECT * FROM unnest(:hashes::text[], :pens::integer[], :types::integer[], :contents::bytea[])
                        ON CONFLICT (content_hash) DO UPDATE SET data_model_pen = excluded.data_model_pen WHERE false
                        """)
                .bind("hashes", rows.texts(content -> StoredText.encode(content.getContentHash())))
                .bind("pens", rows.integers(RecordContent::getDataModelPen))
                .bind("types", rows.integers(RecordContent::getDataModelType))
                .bind("contents", rows.bytes(RecordContent::getContent))
                .update();
    }
}

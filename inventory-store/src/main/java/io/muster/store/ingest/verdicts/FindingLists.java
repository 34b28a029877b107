package io.muster.store.ingest.verdicts;

import io.muster.schemas.Finding;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sha256;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The distinct lists of findings in one batch. Each is stored once, under its hash. */
final class FindingLists {
    private final Map<List<Finding>, ByteBuffer> hashes = new HashMap<>();

    /** Sorted, so that all writers insert in one order. */
    private final Map<ByteBuffer, String> unstored = new TreeMap<>();

    /** Null for no findings. */
    @Nullable
    ByteBuffer hash(List<Finding> findings) {
        if (findings.isEmpty()) {
            return null;
        }
        // A copy, since Avro's own list hashes and compares by its schema's rules.
        return hashes.computeIfAbsent(List.copyOf(findings), list -> {
            String json = StoredJson.write(list.stream().map(FindingView::of).toList());
            ByteBuffer hash = ByteBuffer.wrap(Sha256.of(json.getBytes(StandardCharsets.UTF_8)));
            unstored.put(hash, json);
            return hash;
        });
    }

    /** Locks the lists that are there against pruning, and adds the rest. Another writer may add one in between. */
    void store(Sql sql) {
        while (!unstored.isEmpty()) {
            sql.statement("SELECT hash FROM finding_list WHERE hash = ANY (:hashes) FOR KEY SHARE")
                    .bind("hashes", new Columns<>(unstored.keySet()).bytes(hash -> hash))
                    .each(row -> unstored.remove(ByteBuffer.wrap(row.bytes("hash"))));
            if (!unstored.isEmpty()) {
                var lists = new Columns<>(unstored.entrySet());
                sql.statement("""
                                INSERT INTO finding_list SELECT * FROM unnest(:hashes::bytea[], :lists::json[])
                                ON CONFLICT DO NOTHING RETURNING hash
                                """)
                        .bind("hashes", lists.bytes(Map.Entry::getKey))
                        .bind("lists", lists.texts(Map.Entry::getValue))
                        .each(row -> unstored.remove(ByteBuffer.wrap(row.bytes("hash"))));
            }
        }
    }
}

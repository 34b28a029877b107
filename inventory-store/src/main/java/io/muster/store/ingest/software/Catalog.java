package io.muster.store.ingest.software;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.muster.schemas.Software;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sha256;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Numbers software by the hash of its content, so that one endpoint cannot change what another has. */
@Singleton
public final class Catalog {
    static final int CACHE_BYTES = 64 << 20;
    private static final int OVERHEAD_BYTES = 500;

    // A row never changes and its number is never given out again, so no replica's cache can be out of date.
    private final Cache<Integer, Software> cache = Caffeine.newBuilder()
            .maximumWeight(CACHE_BYTES)
            .weigher((Integer number, Software software) -> weight(software))
            .build();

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
            sql.statement("SELECT * FROM software WHERE no = ANY (:numbers)")
                    .bind("numbers", missing)
                    .each(row -> found.put(row.integer("no"), cache.get(row.integer("no"), number -> read(row))));
        }
        return found;
    }

    /** The numbers of all software that has one of these identifiers. */
    public static BitSet identified(Sql sql, Collection<String> softwareIds) {
        BitSet numbers = new BitSet();
        if (!softwareIds.isEmpty()) {
            sql.statement("""
                    SELECT no FROM unnest(:ids::text[]) AS u (id)
                    JOIN software ON left(software_id, 200) = left(u.id, 200) AND software_id = u.id
                    """)
                    .bind("ids", new Columns<>(softwareIds).texts(StoredText::encode))
                    .each(row -> numbers.set(row.integer("no")));
        }
        return numbers;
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

    static @Nullable String[] fields(Software software) {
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

    static int weight(Software software) {
        return OVERHEAD_BYTES
                + Arrays.stream(fields(software))
                        .filter(Objects::nonNull)
                        .mapToInt(String::length)
                        .sum();
    }
}

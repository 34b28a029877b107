package io.muster.core.internal.advisory;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an OSV record that Muster reads, as they came.
 *
 * @param vulns in place of all the others, in an answer of osv.dev's query API
 */
record OsvJson(
        @Nullable String id,
        @Nullable String modified,
        @Nullable String published,
        @Nullable String withdrawn,
        @Nullable List<String> aliases,
        @Nullable List<String> upstream,
        @Nullable List<String> related,
        @Nullable String summary,
        @Nullable String details,
        @Nullable List<Score> severity,
        @Nullable List<Affected> affected,
        @Nullable List<Reference> references,
        @JsonProperty("database_specific") @Nullable Specific databaseSpecific,
        @Nullable List<OsvJson> vulns) {

    record Score(@Nullable String type, @Nullable String score) {}

    record Reference(@Nullable String url) {}

    record Affected(
            @JsonProperty("package") @Nullable Name name,
            @Nullable List<Score> severity,
            @Nullable List<Range> ranges,
            @Nullable List<String> versions,
            @JsonProperty("ecosystem_specific") @Nullable Specific ecosystemSpecific) {}

    record Name(@Nullable String ecosystem, @Nullable String name) {}

    record Range(@Nullable String type, @Nullable List<Event> events) {}

    record Event(
            @Nullable String introduced,
            @Nullable String fixed,
            @JsonProperty("last_affected") @Nullable String lastAffected,
            @Nullable String limit) {}

    /** The schema leaves these objects to each database, so a value may be of any type. */
    record Specific(
            @Nullable Object urgency,
            @JsonProperty("ubuntu_priority") @Nullable Object ubuntuPriority,
            @Nullable Object severity,
            @Nullable Object availability) {}

    /** The items of a list that may be absent or hold nulls. */
    static <T> List<T> items(@Nullable List<T> list) {
        return list == null ? List.of() : list.stream().filter(Objects::nonNull).toList();
    }
}

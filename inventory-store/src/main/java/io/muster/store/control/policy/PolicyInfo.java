package io.muster.store.control.policy;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.muster.core.internal.policy.PolicyFiles;
import io.muster.store.support.database.Row;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One version of the policy. Version 0, the defaults, was set by no one.
 *
 * @param text as it was written; left out of lists
 * @param warnings only in the answer to setting it
 */
public record PolicyInfo(
        long version,
        @Nullable String setBy,
        @Nullable Instant setAt,
        int rules,
        @Nullable Long restoredFrom,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String text,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> warnings) {

    static final PolicyInfo DEFAULTS = new PolicyInfo(0, null, null, 0, null, PolicyFiles.STARTER);

    PolicyInfo(
            long version,
            @Nullable String setBy,
            @Nullable Instant setAt,
            int rules,
            @Nullable Long restoredFrom,
            @Nullable String text) {
        this(version, setBy, setAt, rules, restoredFrom, text, null);
    }

    PolicyInfo withWarnings(List<String> found) {
        return new PolicyInfo(version, setBy, setAt, rules, restoredFrom, text, found);
    }

    static PolicyInfo read(Row row, @Nullable String text) {
        return new PolicyInfo(
                row.number("version"),
                row.text("set_by"),
                row.time("set_at"),
                row.integer("rules"),
                row.textOrNull("restored_from") == null ? null : row.number("restored_from"),
                text);
    }
}

package io.muster.store.control.tokens;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.StoredJson;
import io.muster.store.support.database.StoredText;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A join token as the API shows it.
 *
 * @param token only in the answer that creates it
 * @param endpoints a glob of the names that it may claim
 * @param labels what each endpoint that joins with it gets
 */
public record JoinToken(
        String name,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String token,
        String endpoints,
        Map<String, String> labels,
        int uses,
        @Nullable Integer maxUses,
        Instant createdAt,
        String createdBy,
        Instant expiresAt,
        @Nullable Instant revokedAt) {

    static JoinToken read(Row row, @Nullable String token) {
        return new JoinToken(
                row.text("name"),
                token,
                StoredText.decode(row.text("endpoints")),
                StoredJson.readMap(row.text("labels")),
                row.integer("uses"),
                row.integerOrNull("max_uses"),
                row.time("created_at"),
                row.text("created_by"),
                row.time("expires_at"),
                row.timeOrNull("revoked_at"));
    }
}

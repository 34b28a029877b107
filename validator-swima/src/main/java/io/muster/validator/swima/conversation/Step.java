package io.muster.validator.swima.conversation;

import io.muster.schemas.InventoryReport;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.Reply;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that comes of one request. The reports and the verdict must be durable before the reply or the prompt is sent.
 *
 * @param notes for the log: the collector's errors, and the cause of each resync
 */
public record Step(
        CachedEndpoint known,
        List<InventoryReport> reports,
        @Nullable Verdict verdict,
        @Nullable Reply reply,
        @Nullable Prompt prompt,
        List<String> notes) {

    static Step nothing(CachedEndpoint known) {
        return new Step(known, List.of(), null, null, null, List.of());
    }
}

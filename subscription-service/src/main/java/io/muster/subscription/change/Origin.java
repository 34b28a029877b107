package io.muster.subscription.change;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.schemas.Baseline;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.ChangeType;
import io.muster.schemas.SoftwareChange;
import io.muster.schemas.VerdictChange;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The report, verdict or subscription that some events come from. Their IDs derive from it, so a transaction that is
 * done again repeats them.
 */
public record Origin(String id, String endpoint, Instant time, boolean initial) {
    public ChangeEvent baseline(int records) {
        return event(ChangeType.INVENTORY_BASELINE, "", false, null, new Baseline(records), null);
    }

    public ChangeEvent deletion() {
        return event(ChangeType.ENDPOINT_DELETED, "", false, null, null, null);
    }

    ChangeEvent software(ChangeType type, int index, SoftwareChange change, boolean truncated) {
        return event(type, Integer.toString(index), truncated, change, null, null);
    }

    ChangeEvent verdict(VerdictChange change, boolean truncated) {
        return event(ChangeType.VERDICT_CHANGED, change.getValidator(), truncated, null, null, change);
    }

    static String digest(Iterable<String> parts) {
        return UUID.nameUUIDFromBytes(String.join("\0", parts).getBytes(UTF_8)).toString();
    }

    private ChangeEvent event(
            ChangeType type,
            String detail,
            boolean truncated,
            @Nullable SoftwareChange software,
            @Nullable Baseline baseline,
            @Nullable VerdictChange verdict) {
        String eventId = digest(List.of(id, endpoint, time.toString(), type.name(), detail));
        return new ChangeEvent(eventId, type, endpoint, time, initial, truncated, software, baseline, verdict);
    }
}

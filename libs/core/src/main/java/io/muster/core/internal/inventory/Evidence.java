package io.muster.core.internal.inventory;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How recent the evidence under a software verdict is. The store's copy of an inventory may lag, so a verdict that
 * judges it again can bear a later time than one that knew more, and must not take that one's place.
 */
public final class Evidence {
    /** The fact that holds when the last report, or the collector's failure, was received. */
    public static final String FACT = "evidenceAt";

    private Evidence() {}

    /** Null for a verdict that does not say. */
    public static @Nullable Instant time(Map<String, String> facts) {
        String text = facts.get(FACT);
        try {
            return text == null ? null : Instant.parse(text);
        } catch (DateTimeParseException notATime) {
            return null;
        }
    }

    /** Whether a verdict with these facts knew less than the standing one, whose evidence has this time. */
    public static boolean isOlder(Map<String, String> facts, @Nullable Instant standing) {
        Instant time = time(facts);
        return time != null && standing != null && time.isBefore(standing);
    }
}

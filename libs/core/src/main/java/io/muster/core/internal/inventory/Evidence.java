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

    /** The fact of a verdict on silence or revocation: when its validator had last heard the endpoint. */
    public static final String HEARD_FACT = "heardAt";

    private Evidence() {}

    /** Null for a verdict that does not say. */
    public static @Nullable Instant time(Map<String, String> facts) {
        return parse(facts.get(FACT));
    }

    /** Whether a verdict with these facts took the endpoint for unheard, which has been heard at this time. */
    public static boolean isOverruled(Map<String, String> facts, Instant heardAt) {
        Instant known = parse(facts.get(HEARD_FACT));
        return known != null && known.isBefore(heardAt);
    }

    private static @Nullable Instant parse(@Nullable String text) {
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

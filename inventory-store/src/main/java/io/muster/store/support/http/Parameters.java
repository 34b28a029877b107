package io.muster.store.support.http;

import io.muster.core.internal.policy.Glob;
import io.muster.runtime.internal.http.Problem;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads query parameters. A mistake is a 400 that names the parameter, where JAX-RS would answer 404. */
public final class Parameters {
    private Parameters() {}

    /** The value, or null if it is absent or empty, as an unfilled field of a form is. */
    public static @Nullable String given(@Nullable String text) {
        return text == null || text.isEmpty() ? null : text;
    }

    public static @Nullable Instant time(String name, @Nullable String text) {
        if (text == null || text.isEmpty()) {
            return null;
        }
        // RFC 3339 allows a space for the T, and the plus of an offset that was not escaped arrives as a space.
        String strict =
                text.strip().replaceFirst("^(\\d{4}-\\d\\d-\\d\\d) ", "$1T").replace(' ', '+');
        try {
            if (strict.matches("\\d{4}-.*")) {
                return OffsetDateTime.parse(strict).toInstant().truncatedTo(ChronoUnit.MICROS);
            }
        } catch (DateTimeParseException e) {
            throw notATime(name);
        }
        throw notATime(name);
    }

    /** The body, or a 400 when the request has none. */
    public static <T> T body(@Nullable T body) {
        if (body == null) {
            throw Problem.badField("body", "must be a JSON object");
        }
        return body;
    }

    public static Duration duration(String name, @Nullable String text, Duration max, Duration otherwise) {
        return Objects.requireNonNullElse(duration(name, text, max), otherwise);
    }

    public static @Nullable Duration duration(String name, @Nullable String text, Duration max) {
        if (text == null || text.isEmpty()) {
            return null;
        }
        Duration duration;
        try {
            duration = Duration.parse(text);
        } catch (DateTimeParseException e) {
            throw Problem.badField(name, "must be an ISO 8601 duration, such as PT6H or P7D");
        }
        if (duration.compareTo(Duration.ofSeconds(1)) < 0 || duration.compareTo(max) > 0) {
            throw Problem.badField(name, "must be between a second and " + max.toDays() + " days");
        }
        return duration;
    }

    public static int integer(String name, @Nullable String text, int min, int max, int otherwise) {
        if (text == null || text.isEmpty()) {
            return otherwise;
        }
        if (text.matches("\\d{1,9}")) {
            int value = Integer.parseInt(text);
            if (value >= min && value <= max) {
                return value;
            }
        }
        throw Problem.badField(name, "must be a whole number from " + min + " to " + max);
    }

    public static @Nullable Boolean flag(String name, @Nullable String text) {
        String word = oneOf(name, text, List.of("true", "false"));
        return word == null ? null : Boolean.valueOf(word);
    }

    public static Glob glob(String name, String text) {
        try {
            return Glob.of(text);
        } catch (IllegalArgumentException e) {
            throw Problem.badField(name, String.valueOf(e.getMessage()));
        }
    }

    /** The value in lower case. */
    public static @Nullable String oneOf(String name, @Nullable String text, List<String> words) {
        if (text == null || text.isEmpty()) {
            return null;
        }
        String word = text.toLowerCase(Locale.ROOT);
        if (!words.contains(word)) {
            throw Problem.badField(name, "must be one of " + String.join(", ", words));
        }
        return word;
    }

    private static Problem notATime(String name) {
        return Problem.badField(name, "must be an RFC 3339 time with its offset, such as 2026-03-01T09:30:00Z");
    }
}

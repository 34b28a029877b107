package io.muster.cli.command;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** A time as operators type it: an age, a local date or time as the tables print it, or RFC 3339. */
public final class Moment {
    static final String FORMS = "an age such as 15m, 2h or 7d, a local date or time, or RFC 3339";

    private static final Pattern AGE = Pattern.compile("(\\d{1,6}) ?([SMHD])(?: AGO)?");
    private static final Pattern WITH_OFFSET = Pattern.compile(".*T.*[Z+-].*");

    private Moment() {}

    /** A length of time: 12h or 30d, or ISO 8601. */
    public static Duration span(String typed) {
        String text = typed.strip().toUpperCase(Locale.ROOT);
        try {
            return Duration.parse(text.startsWith("P") ? text : (text.endsWith("D") ? "P" : "PT") + text);
        } catch (DateTimeParseException e) {
            throw new TypeConversionException("'" + typed + "' is no length of time. Give one such as 12h or 30d.");
        }
    }

    public static Instant parse(String typed, Clock clock) {
        String text = typed.strip().toUpperCase(Locale.ROOT);
        Matcher age = AGE.matcher(text);
        if (age.matches()) {
            return clock.instant().minus(span(age.group(1) + age.group(2)));
        }
        text = text.replace(' ', 'T');
        try {
            if (WITH_OFFSET.matcher(text).matches()) {
                return OffsetDateTime.parse(text).toInstant();
            }
            LocalDateTime local = text.contains("T")
                    ? LocalDateTime.parse(text)
                    : LocalDate.parse(text).atStartOfDay();
            return local.atZone(clock.getZone()).toInstant();
        } catch (DateTimeParseException e) {
            throw new TypeConversionException(
                    "'" + typed + "' is no time. Give " + FORMS + ", as in 2026-03-01T09:30Z.");
        }
    }
}

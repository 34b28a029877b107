package io.muster.core.internal.policy;

import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parsers of single values. Each throws {@link IllegalArgumentException} with words that follow the quoted value. */
final class Values {
    private static final int LONGEST_URL = 1024;
    private static final Duration LONGEST_DURATION = Duration.ofDays(36_500);
    private static final Pattern SHORT_DURATION = Pattern.compile("(\\d{1,9}) ?([smhd])|p?(\\d{1,6}) ?w");
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern IPV4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
    private static final Pattern IPV6 = Pattern.compile("[0-9a-fA-F]{0,4}:[0-9a-fA-F:.]{1,44}");
    private static final Pattern PASTED = Pattern.compile("\\p{Cc}|^[\\p{Cf}\\p{Z}\\p{Pi}]|[\\p{Cf}\\p{Z}]$");

    private Values() {}

    static Glob glob(String text) {
        return Glob.of(typed(text));
    }

    /** Refuses what copying from a page or a terminal adds, since a rule with it would quietly match nothing. */
    static String typed(String text) {
        Matcher pasted = PASTED.matcher(text);
        if (pasted.find()) {
            throw new IllegalArgumentException("holds U+%04X, an invisible character or a curly quote; type it again"
                    .formatted(pasted.group().codePointAt(0)));
        }
        return text;
    }

    static Function<String, String> text(int longest) {
        return text -> {
            if (text.length() > longest) {
                throw new IllegalArgumentException("is longer than " + longest + " characters");
            }
            return text;
        };
    }

    static boolean flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException("is not true or false");
        };
    }

    static Duration duration(String text) {
        Duration duration;
        Matcher brief = SHORT_DURATION.matcher(text.toLowerCase(Locale.ROOT));
        try {
            if (!brief.matches()) {
                duration = Duration.parse(text);
            } else if (brief.group(3) != null) {
                duration = Duration.ofDays(7 * Long.parseLong(brief.group(3)));
            } else {
                duration = Duration.parse((brief.group(2).equals("d") ? "P" : "PT") + brief.group(1) + brief.group(2));
            }
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException("is not a duration; write one like PT22H, P7D, 22h or 7d", e);
        }
        if (duration.isNegative() || duration.compareTo(LONGEST_DURATION) > 0) {
            throw new IllegalArgumentException("is not between zero and 100 years");
        }
        return duration;
    }

    /** An RFC 3339 time, or a date, which stands for its first moment in UTC. */
    static Instant time(String text) {
        try {
            if (DATE.matcher(text).matches()) {
                return LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
            }
            if (DATE.matcher(text).lookingAt()) {
                return OffsetDateTime.parse(text.replaceFirst(" ", "T")).toInstant();
            }
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(
                    "is not a real date, or a time with its zone like 2030-01-31T17:00:00Z", e);
        }
        throw new IllegalArgumentException("is not a time; write one like 2030-01-31 or 2030-01-31T17:00:00Z");
    }

    static String url(String text) {
        if (text.getBytes(StandardCharsets.UTF_8).length > LONGEST_URL) {
            throw new IllegalArgumentException("is longer than " + LONGEST_URL + " bytes");
        }
        try {
            URI uri = new URI(text);
            boolean web = "http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme());
            if (!web || uri.getAuthority() == null) {
                throw new IllegalArgumentException("is not an http or https URL");
            }
            return text;
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("is not a URL: " + e.getReason(), e);
        }
    }

    /** Only literals reach {@link InetAddress#getByName}, which would look anything else up in DNS. */
    static InetAddress address(String text) {
        String problem = "is not an IPv4 or IPv6 address";
        boolean version6 = IPV6.matcher(text).matches();
        if (!version6 && !IPV4.matcher(text).matches()) {
            throw new IllegalArgumentException(problem);
        }
        try {
            return InetAddress.getByName(version6 ? "[" + text + "]" : text);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(problem, e);
        }
    }
}

package io.muster.core.internal.subscription;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The operator's allow-list. A URL is compared part by part, since a prefix of its text proves nothing. */
public final class WebhookTargets {
    private static final String FIELD = "webhook.url";
    private static final int MAX_LENGTH = 2048;

    private static final Pattern ENTRY = Pattern.compile(
            "(https?)://((?:\\*\\.)?[a-z0-9.-]+|\\[[0-9a-f:]+])(?::(\\*|\\d{1,5}))?(/[^?#*]*)?",
            Pattern.CASE_INSENSITIVE);

    /** What a server might resolve to a path outside the allowed one. */
    private static final Pattern CLIMBS = Pattern.compile("(^|[/\\\\])\\.\\.($|[/\\\\;])");

    private final List<Entry> entries;

    private WebhookTargets(List<Entry> entries) {
        this.entries = entries;
    }

    /** Reads entries of the form {@code scheme://host[:port][/path]}, with {@code *} for subdomains or the port. */
    public static WebhookTargets of(List<String> entries) {
        return new WebhookTargets(entries.stream().map(Entry::parse).toList());
    }

    /** The URL if a webhook may point at it; else throws an {@link InvalidFieldException}. */
    public URI check(String url) {
        URI target = parse(url);
        if (entries.stream().noneMatch(entry -> entry.allows(target))) {
            throw new InvalidFieldException(FIELD, "is not on the allow-list; the operator sets muster.webhooks.allow");
        }
        return target;
    }

    private static URI parse(String url) {
        if (url.length() > MAX_LENGTH) {
            throw new InvalidFieldException(FIELD, "is longer than " + MAX_LENGTH + " characters");
        }
        URI target;
        try {
            target = new URI(url);
        } catch (URISyntaxException e) {
            throw new InvalidFieldException(FIELD, "is not a URL: " + e.getReason());
        }
        boolean web = "http".equalsIgnoreCase(target.getScheme()) || "https".equalsIgnoreCase(target.getScheme());
        if (!web || target.getHost() == null || target.getPort() == 0 || target.getPort() > 0xFFFF) {
            throw new InvalidFieldException(FIELD, "must be an http or https URL with a valid host and port");
        }
        if (target.getRawUserInfo() != null) {
            throw new InvalidFieldException(FIELD, "must not hold a user name or password");
        }
        if (CLIMBS.matcher(target.getPath()).find()) {
            throw new InvalidFieldException(FIELD, "must not have \"..\" in its path");
        }
        return target;
    }

    private static String port(String scheme, int given) {
        return Integer.toString(given >= 0 ? given : scheme.equalsIgnoreCase("https") ? 443 : 80);
    }

    private record Entry(String scheme, String host, String port, String directory) {
        static Entry parse(String text) {
            Matcher parts = ENTRY.matcher(text.strip());
            if (!parts.matches()) {
                throw new InvalidFieldException(
                        "muster.webhooks.allow", "\"" + text + "\" is not of the form https://host[:port][/path]");
            }
            String path = parts.group(4) == null ? "/" : parts.group(4);
            return new Entry(
                    parts.group(1),
                    parts.group(2).toLowerCase(Locale.ROOT),
                    parts.group(3) == null ? WebhookTargets.port(parts.group(1), -1) : parts.group(3),
                    path.endsWith("/") ? path : path + "/");
        }

        boolean allows(URI target) {
            String name = target.getHost().toLowerCase(Locale.ROOT);
            return scheme.equalsIgnoreCase(target.getScheme())
                    && (host.startsWith("*") ? name.endsWith(host.substring(1)) : name.equals(host))
                    && (port.equals("*") || port.equals(WebhookTargets.port(scheme, target.getPort())))
                    && (target.getRawPath() + "/").startsWith(directory);
        }
    }
}

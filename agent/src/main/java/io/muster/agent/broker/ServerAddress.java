package io.muster.agent.broker;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where the server listens. Its certificate must name this host. */
public record ServerAddress(String host, int port) {
    private static final int DEFAULT_PORT = 2710;
    private static final Pattern FORM = Pattern.compile("(?:\\[([^\\]\\s]+)]|([^:/\\[\\]\\s]+))(?::(\\d{1,5}))?");

    /** Reads {@code HOST}, {@code HOST:PORT} or {@code [IPV6]:PORT}. */
    public static Optional<ServerAddress> parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        int port = !parts.matches() ? 0 : parts.group(3) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(3));
        if (port < 1 || port > 0xFFFF) {
            return Optional.empty();
        }
        return Optional.of(new ServerAddress(parts.group(1) == null ? parts.group(2) : parts.group(1), port));
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}

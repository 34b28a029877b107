package io.muster.cli.api;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A path and query under /api/v1, in which every segment and value is percent-encoded. */
public final class Route {
    private final String encoded;

    private Route(String encoded) {
        this.encoded = encoded;
    }

    public static Route of(String... segments) {
        return new Route(Arrays.stream(segments).map(Route::encode).collect(Collectors.joining("/", "/api/v1/", "")));
    }

    /** Adds a parameter, unless its value is null. */
    public Route with(String name, @Nullable Object value) {
        if (value == null) {
            return this;
        }
        return new Route(encoded + (encoded.contains("?") ? "&" : "?") + name + "=" + encode(value.toString()));
    }

    public Route withEach(String name, Collection<?> values) {
        Route route = this;
        for (Object value : values) {
            route = route.with(name, value);
        }
        return route;
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    @Override
    public String toString() {
        return encoded;
    }
}

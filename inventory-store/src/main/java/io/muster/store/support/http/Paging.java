package io.muster.store.support.http;

import io.muster.runtime.internal.http.Problem;
import jakarta.ws.rs.QueryParam;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters of every list, as a {@code @BeanParam}. A cursor is the key of the last item, made opaque. */
public class Paging {
    public static final int MAX_LIMIT = 1000;
    private static final int DEFAULT_LIMIT = 100;

    @QueryParam("limit")
    @Parameter(
            description = "Items on a page. The default is 100.",
            schema = @Schema(type = SchemaType.INTEGER, minimum = "1", maximum = "1000"))
    @Nullable
    String limit;

    @QueryParam("cursor")
    @Parameter(description = "The `next` of the page before.")
    @Nullable
    String cursor;

    public int limit() {
        return Parameters.integer("limit", limit, 1, MAX_LIMIT, DEFAULT_LIMIT);
    }

    /** The key that the page starts after, or null on the first page. */
    public @Nullable String after() {
        if (cursor == null || cursor.isEmpty()) {
            return null;
        }
        try {
            String key = new String(Base64.getUrlDecoder().decode(cursor), StandardCharsets.UTF_8);
            if (key.indexOf(0) >= 0) {
                throw badCursor();
            }
            return key;
        } catch (IllegalArgumentException e) {
            throw badCursor();
        }
    }

    public @Nullable Long afterNumber() {
        long[] numbers = afterNumbers(1);
        return numbers == null ? null : numbers[0];
    }

    /** For a key of several numbers, none negative, that {@link #key} joined. */
    public long @Nullable [] afterNumbers(int count) {
        String key = after();
        if (key == null) {
            return null;
        }
        String[] parts = key.split(":", -1);
        if (parts.length != count || !Arrays.stream(parts).allMatch(part -> part.matches("\\d{1,18}"))) {
            throw badCursor();
        }
        return Arrays.stream(parts).mapToLong(Long::parseLong).toArray();
    }

    /** The page of rows that were fetched with a limit of one more than {@link #limit()}. */
    public <T> Page<T> page(List<T> rows, Function<T, Object> key) {
        int size = limit();
        return rows.size() <= size
                ? new Page<>(rows, null)
                : new Page<>(rows.subList(0, size), cursor(key.apply(rows.get(size - 1))));
    }

    /** The page of a list that is at hand whole, by position. */
    public <T> Page<T> slice(List<T> all) {
        Long start = afterNumber();
        return slice(all, start == null ? 0 : start, end -> end);
    }

    /** The page from a position on. {@code key} makes the cursor's key from the position where the page ends. */
    public <T> Page<T> slice(List<T> all, long start, Function<Integer, Object> key) {
        int from = (int) Math.min(start, all.size());
        int end = Math.min(from + limit(), all.size());
        return new Page<>(all.subList(from, end), end < all.size() ? cursor(key.apply(end)) : null);
    }

    public static String key(long first, long second) {
        return first + ":" + second;
    }

    public static String cursor(Object key) {
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(key.toString().getBytes(StandardCharsets.UTF_8));
    }

    public static Problem badCursor() {
        return Problem.badField("cursor", "not one that this list gave out; pass `next` as it came");
    }
}

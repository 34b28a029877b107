package io.muster.store.support.http;

import io.muster.schemas.Result;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Results as the API and the database spell them. */
public final class Results {
    private static final List<Result> BEST_FIRST =
            List.of(Result.COMPLIANT, Result.UNKNOWN, Result.ERROR, Result.NONCOMPLIANT);
    private static final List<String> NAMES =
            Arrays.stream(Result.values()).map(Results::name).toList();

    private Results() {}

    public static String name(Result result) {
        return result.name().toLowerCase(Locale.ROOT);
    }

    public static Result parse(String name) {
        return Result.valueOf(name.toUpperCase(Locale.ROOT));
    }

    /** UNKNOWN when there are none. */
    public static Result worst(Stream<Result> results) {
        return results.max(Comparator.comparingInt(BEST_FIRST::indexOf)).orElse(Result.UNKNOWN);
    }

    /** The names that a repeated {@code result} parameter asks for, or null when it asks for none. */
    public static String @Nullable [] wanted(List<String> parameter) {
        String[] names = parameter.stream()
                .map(text -> Parameters.oneOf("result", text, NAMES))
                .filter(Objects::nonNull)
                .toArray(String[]::new);
        return names.length == 0 ? null : names;
    }
}

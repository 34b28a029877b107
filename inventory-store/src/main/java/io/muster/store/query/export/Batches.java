package io.muster.store.query.export;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A long list as a stream that fetches as it goes. */
final class Batches {
    /** Fetches the items that follow one, or the first ones. */
    interface Source<T> {
        List<T> after(@Nullable T last);
    }

    private Batches() {}

    /** The first batch is fetched at once, so that a mistake in the request is found before the response starts. */
    static <T> Stream<T> read(int size, Source<T> source) {
        return Stream.iterate(
                        source.after(null),
                        batch -> !batch.isEmpty(),
                        batch -> batch.size() < size ? List.<T>of() : source.after(batch.get(batch.size() - 1)))
                .flatMap(List::stream);
    }
}

package io.muster.core.internal.policy;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A YAML or JSON value with its line. Scalars stay the text that was written, so {@code 1.10} is never a number. */
sealed interface Node {
    /** Far deeper than any valid policy. */
    int MAX_DEPTH = 16;

    int line();

    record Scalar(int line, @Nullable String text) implements Node {}

    record Sequence(int line, List<Node> items) implements Node {}

    record Mapping(int line, List<Entry> entries) implements Node {}

    record Entry(int line, String key, Node value) {}
}

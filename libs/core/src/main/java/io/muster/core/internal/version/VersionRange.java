package io.muster.core.internal.version;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A set of versions such as {@code >= 1.2, < 2 || = 0.9}: a comma means "and", {@code ||} means "or", and a bare
 * version means exactly that one.
 */
public final class VersionRange {
    private static final Pattern COMPARISON =
            Pattern.compile("\\s*+(<=|>=|<<|>>|!=|==|<|>|=)?+\\s*+([\\p{L}\\p{N}][^\\s,<>=!|*]*+)\\s*+");

    private enum Operator {
        LESS,
        AT_MOST,
        EQUAL,
        NOT_EQUAL,
        AT_LEAST,
        GREATER;

        static Operator of(String symbol) {
            return switch (symbol) {
                case "<", "<<" -> LESS;
                case "<=" -> AT_MOST;
                case "!=" -> NOT_EQUAL;
                case ">=" -> AT_LEAST;
                case ">", ">>" -> GREATER;
                default -> EQUAL;
            };
        }

        boolean accepts(int order) {
            return switch (this) {
                case LESS -> order < 0;
                case AT_MOST -> order <= 0;
                case EQUAL -> order == 0;
                case NOT_EQUAL -> order != 0;
                case AT_LEAST -> order >= 0;
                case GREATER -> order > 0;
            };
        }
    }

    private record Comparison(Operator operator, String version) {}

    private final String text;
    private final List<List<Comparison>> alternatives;

    private VersionRange(String text, List<List<Comparison>> alternatives) {
        this.text = text;
        this.alternatives = alternatives;
    }

    /** Reads a range, or throws {@link IllegalArgumentException} with a message for its author. */
    public static VersionRange parse(String text) {
        List<List<Comparison>> alternatives = new ArrayList<>();
        for (String alternative : text.split("\\|\\|", -1)) {
            List<Comparison> comparisons = new ArrayList<>();
            for (String part : alternative.split(",", -1)) {
                comparisons.addAll(comparisons(part));
            }
            alternatives.add(List.copyOf(comparisons));
        }
        return new VersionRange(text.strip(), List.copyOf(alternatives));
    }

    /** One comparison, or several with only spaces between them, as in {@code >=1 <2}. */
    private static List<Comparison> comparisons(String part) {
        List<Comparison> comparisons = new ArrayList<>();
        Matcher matcher = COMPARISON.matcher(part);
        int at = 0;
        do {
            if (!matcher.region(at, part.length()).lookingAt() || (at > 0 && matcher.group(1) == null)) {
                throw new IllegalArgumentException(
                        "is not a version range; write one like \"1.2-3\", \">= 1.2\" or \">= 1.2, < 2\"");
            }
            String symbol = matcher.group(1);
            comparisons.add(new Comparison(Operator.of(symbol == null ? "=" : symbol), matcher.group(2)));
            at = matcher.end();
        } while (at < part.length());
        return comparisons;
    }

    public boolean contains(String version, VersionOrder order) {
        return alternatives.stream().anyMatch(comparisons -> satisfies(version, comparisons, order));
    }

    /** A bound that has no epoch, and that the range does not also give with this one. */
    public Optional<String> boundWithoutEpoch(String epoch) {
        List<String> bounds = alternatives.stream()
                .flatMap(List::stream)
                .map(Comparison::version)
                .toList();
        return bounds.stream()
                .filter(bound -> Evr.afterEpoch(bound) == 0 && !bounds.contains(epoch + ":" + bound))
                .findFirst();
    }

    /**
     * Visits the values whose versions are in this range, without looking at the others, until the visitor returns
     * false. A value is visited once for each alternative that it satisfies.
     *
     * @param byVersion sorted by {@code order}
     */
    public <T> void visit(NavigableMap<String, T> byVersion, VersionOrder order, Predicate<T> visitor) {
        for (List<Comparison> comparisons : alternatives) {
            for (Map.Entry<String, T> entry :
                    between(byVersion, comparisons, order).entrySet()) {
                if (satisfies(entry.getKey(), comparisons, order) && !visitor.test(entry.getValue())) {
                    return;
                }
            }
        }
    }

    private static <T> Map<String, T> between(
            NavigableMap<String, T> byVersion, List<Comparison> comparisons, VersionOrder order) {
        String low = bounds(comparisons, Operator.AT_LEAST, Operator.GREATER)
                .max(order)
                .orElse(null);
        String high =
                bounds(comparisons, Operator.AT_MOST, Operator.LESS).min(order).orElse(null);
        if (low == null) {
            return high == null ? byVersion : byVersion.headMap(high, true);
        }
        if (high == null) {
            return byVersion.tailMap(low, true);
        }
        return order.compare(low, high) > 0 ? Map.of() : byVersion.subMap(low, true, high, true);
    }

    private static Stream<String> bounds(List<Comparison> comparisons, Operator inclusive, Operator exclusive) {
        return comparisons.stream()
                .filter(c -> c.operator() == inclusive || c.operator() == exclusive || c.operator() == Operator.EQUAL)
                .map(Comparison::version);
    }

    private static boolean satisfies(String version, List<Comparison> comparisons, VersionOrder order) {
        return comparisons.stream().allMatch(c -> c.operator().accepts(order.compare(version, c.version())));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof VersionRange range && text.equals(range.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** The range as its author wrote it. */
    @Override
    public String toString() {
        return text;
    }
}

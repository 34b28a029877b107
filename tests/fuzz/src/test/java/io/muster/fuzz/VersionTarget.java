package io.muster.fuzz;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.require;
import static io.muster.fuzz.Checks.same;
import static io.muster.fuzz.Checks.texts;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.core.internal.version.VersionOrder;
import io.muster.core.internal.version.VersionRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** A range, and then a version a line. Each order is total, and a search of sorted versions misses none in range. */
final class VersionTarget implements Target {
    private static final int MOST_VERSIONS = 4;

    @Override
    public List<byte[]> seeds() {
        return texts(
                ">= 1:1.2-3, << 2:0 || 0.9\n1:1.2-3+b1\n1:1.2~rc1-1\n0.09",
                "> 1.0^git1 != 1.1-1.el9\n1.0\n1.1-1.el9\n1.1a",
                "<= 1.2.3_p1-r0\n1.02\n1.2.3_rc1-r10\n1.2.3b");
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        List<String> lines = List.of(new String(input, UTF_8).split("\n", 1 + MOST_VERSIONS));
        List<String> versions = lines.subList(1, lines.size());
        Optional<VersionRange> range = attempt(IllegalArgumentException.class, () -> VersionRange.parse(lines.get(0)));
        for (VersionOrder order : VersionOrder.values()) {
            checkTotal(order, versions);
            range.ifPresent(parsed -> checkSearch(parsed, order, versions));
        }
        return range.isPresent();
    }

    private static void checkTotal(VersionOrder order, List<String> versions) {
        for (String a : versions) {
            for (String b : versions) {
                int ab = order.compare(a, b);
                same(ab, -order.compare(b, a));
                for (String c : versions) {
                    require(ab > 0 || order.compare(b, c) > 0 || order.compare(a, c) <= 0, "the order is transitive");
                }
            }
        }
    }

    private static void checkSearch(VersionRange range, VersionOrder order, List<String> versions) {
        TreeMap<String, String> sorted = new TreeMap<>(order);
        versions.forEach(version -> sorted.put(version, version));
        List<String> visited = new ArrayList<>();
        range.visit(sorted, order, visited::add);
        for (String version : sorted.values()) {
            same(range.contains(version, order), visited.contains(version));
        }
    }
}

package io.muster.core.internal.version;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.testing.Outside;
import io.muster.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sorts random versions and has the real tool confirm each pair of neighbours, which confirms the whole order. */
class PackageManagersTest {
    private static final int SCALE = Integer.getInteger("muster.versions.scale", 1);
    private static final List<String> PIECES =
            List.of("0", "00", "1", "01", "2", "10", "99999999999999999999", "a", "Z", "rc", ".", ".", "+", "~");

    private final Random random = new Random(8412);

    @TempDir
    Path directory;

    @Test
    void dpkgConfirmsTheOrder() throws IOException {
        Outside.program("dpkg");
        Path pairs = neighbours(VersionOrder.DPKG, 200 * SCALE, List.of());
        String script = """
                while read -r left relation right; do
                  if dpkg --compare-versions "$left" "$relation" "$right"; then echo "$left $relation $right"; fi
                done < "$1"
                """;

        assertThat(Programs.run("sh", "-c", script, "sh", pairs).lines()).isEqualTo(Files.readAllLines(pairs));
    }

    @Test
    void rpmConfirmsTheOrder() throws IOException {
        Path pairs = neighbours(VersionOrder.RPM, 5000 * SCALE, List.of("^", "_"));
        String macro = """
                %%{lua: for line in io.lines([[%s]]) do
                  local left, right = line:match("([^ ]+) .. ([^ ]+)")
                  local relation = ({"lt", "eq", "gt"})[rpm.vercmp(left, right) + 2]
                  io.write(left, " ", relation, " ", right, string.char(10))
                end}""".formatted(pairs);

        assertThat(Programs.run("rpm", "--eval", macro).strip().lines()).isEqualTo(Files.readAllLines(pairs));
    }

    private Path neighbours(VersionOrder order, int count, List<String> ownPieces) throws IOException {
        List<String> pieces = Stream.concat(PIECES.stream(), ownPieces.stream()).toList();
        List<String> sorted = Stream.generate(() -> version(pieces))
                .distinct()
                .limit(count + 1L)
                .sorted(order)
                .toList();
        List<String> lines = IntStream.range(0, count)
                .mapToObj(i -> sorted.get(i)
                        + (order.compare(sorted.get(i), sorted.get(i + 1)) == 0 ? " eq " : " lt ")
                        + sorted.get(i + 1))
                .toList();
        return Files.write(directory.resolve("pairs"), lines);
    }

    private String version(List<String> pieces) {
        String epoch = random.nextInt(4) == 0 ? random.nextInt(3) + ":" : "";
        String revision = random.nextBoolean() ? "-" + run(pieces, 1 + random.nextInt(2)) : "";
        return epoch + random.nextInt(2) + run(pieces, random.nextInt(4)) + revision;
    }

    private String run(List<String> pieces, int length) {
        return random.ints(length, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining());
    }
}

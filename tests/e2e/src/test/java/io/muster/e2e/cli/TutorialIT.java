package io.muster.e2e.cli;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Types the tutorial's commands into a shell, and holds what they print against the page. */
class TutorialIT {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```console\n(.*?)^```");
    private static final Pattern STEP =
            Pattern.compile("(?ms)^\\$ ([^\n]*<<'EOF'\n.*?^EOF|[^\n]*)\n(.*?)(?=^\\$ |\\z)");

    /** Ages, times, ports and policy versions differ from run to run. */
    private static final Pattern VARYING = Pattern.compile(
            "\\d+s ago|\\d{4}-\\d\\d-\\d\\d [\\d:]{8}|(?<=127\\.0\\.0\\.1:)\\d+|(?<=olicy version )\\d+");

    /** These only read, and what they read arrives a moment after the command before them. */
    private static final Pattern READING = Pattern.compile("^(kcat|\\./muster (endpoints|software|policy dry-run))");

    private final Muster muster = new Muster(Muster.LAUNCHER, Scratch.directory("tutorial-data"));
    private final Path directory = Scratch.directory("tutorial");

    private record Step(String command, String output) {}

    @Test
    void everyCommandPrintsWhatThePageShows() throws IOException {
        Outside.program("kcat");
        List<Step> steps = steps(Files.readString(Outside.project().resolve("docs/tutorial.md")));
        assertThat(steps).hasSizeGreaterThan(10);
        Files.createSymbolicLink(directory.resolve("muster"), Muster.LAUNCHER);

        // The page starts with this command, and with no endpoint that another test has left.
        assertThat(steps.get(0).command()).isEqualTo("./muster up");
        try (muster) {
            assertPrints(
                    steps.get(0), muster.start(Map.of(), "--no-agent").process().out());
            for (Step step : steps.subList(1, steps.size())) {
                if (READING.matcher(step.command()).find()) {
                    eventually(() -> assertPrints(step, run(step)));
                } else {
                    assertPrints(step, run(step));
                }
            }
            assertThat(muster.api().get("/policy").json().path("version").asLong())
                    .isEqualTo(1);
            eventually(() -> assertThat(muster.api().items("/endpoints?q=sim-")).isEmpty());
        }
    }

    private String run(Step step) {
        String command =
                step.command().replace("127.0.0.1:9092", muster.broker().address());
        Map<String, String> environment = Map.of("MUSTER_DATA", muster.data().toString());
        return Child.start(directory, environment, List.of("sh", "-c", "exec 2>&1\n" + command))
                .succeeded();
    }

    /** On the page, "…" stands for anything. */
    private static void assertPrints(Step step, String printed) {
        String expected = Stream.of(plain(step.output()).split(" ?… ?", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*"));
        assertThat(plain(printed))
                .withFailMessage("$ %s%nprinted%n%s%nand not%n%s", step.command(), printed, step.output())
                .matches(expected);
    }

    private static String plain(String text) {
        return VARYING.matcher(text).replaceAll("*").replaceAll("\\s+", " ").strip();
    }

    private static List<Step> steps(String page) {
        Matcher blocks = BLOCK.matcher(page);
        return blocks.results()
                .flatMap(block -> STEP.matcher(block.group(1)).results())
                .map(step -> new Step(step.group(1), step.group(2)))
                .toList();
    }
}

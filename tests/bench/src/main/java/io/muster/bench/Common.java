package io.muster.bench;

import io.muster.bench.site.Workspace;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The options of both commands. */
final class Common {
    @Option(names = "--profile", description = "Leave a flight recording of each JVM beside its log.")
    boolean profile;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** MUSTER_JAVA_OPTS comes after the given options, so it wins. */
    Workspace workspace(String javaOptions) {
        Path checkout = Path.of(System.getProperty("muster.checkout"));
        List<String> options = Stream.of(javaOptions, System.getenv().getOrDefault("MUSTER_JAVA_OPTS", ""))
                .flatMap(words -> Stream.of(words.split(" ", -1)))
                .filter(word -> !word.isEmpty())
                .toList();
        return new Workspace(checkout, checkout.resolve("tests/bench/target/runs"), options, profile);
    }
}

package io.muster.bench;

import io.muster.bench.scenario.FleetScenario;
import io.muster.bench.scenario.HealthScenario;
import io.muster.bench.scenario.Plan;
import io.muster.bench.scenario.Report;
import io.muster.bench.scenario.ScalingScenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "bench",
        description = "Measure a Muster of its own, on loopback and through the real protocols, beside its peers."
                + " A missed target is reported; only a wrong reply makes it fail.",
        sortOptions = false,
        footer = {"", "Examples:", "  muster bench", "  muster bench fleet --endpoints 1000 --profile"})
final class BenchCommand implements Callable<Integer> {
    private static final int FEWEST_ENDPOINTS = 200;

    enum Scenario {
        RADIUS,
        STORED,
        FLEET,
        SCALING
    }

    @Parameters(paramLabel = "SCENARIO", description = "radius, stored, fleet or scaling. All of them by default.")
    List<Scenario> scenarios = new ArrayList<>();

    @Option(names = "--seconds", paramLabel = "N", description = "The length of each timed run (${DEFAULT-VALUE}).")
    int seconds = 10;

    @Option(names = "--warm-up", paramLabel = "N", description = "Seconds of untimed load (${DEFAULT-VALUE}).")
    int warmUp = 120;

    @Option(names = "--endpoints", paramLabel = "N", description = "The size of the fleet (${DEFAULT-VALUE}).")
    int endpoints = 10_000;

    @Option(names = "--apart", description = "Give each service a process of its own, in place of 'muster up'.")
    boolean apart;

    @Mixin
    Common common = new Common();

    @Override
    public Integer call() throws Exception {
        if (seconds < 1 || warmUp < 0 || endpoints < FEWEST_ENDPOINTS) {
            System.err.println("muster: The least are --seconds 1, --warm-up 0 and --endpoints " + FEWEST_ENDPOINTS);
            return CommandLine.ExitCode.USAGE;
        }
        Plan plan = new Plan(
                common.workspace("-XX:+UseSerialGC -XX:+UseTransparentHugePages"),
                Duration.ofSeconds(seconds),
                Duration.ofSeconds(warmUp),
                endpoints,
                apart);
        System.out.println(
                "Java " + Runtime.version() + " on " + Runtime.getRuntime().availableProcessors()
                        + " cores. The logs go to " + plan.workspace().directory() + ".");
        Report report = new Report();
        for (Scenario scenario : scenarios.isEmpty() ? List.of(Scenario.values()) : scenarios) {
            switch (scenario) {
                case RADIUS -> new HealthScenario(plan, report).answered();
                case STORED -> new HealthScenario(plan, report).stored();
                case FLEET -> new FleetScenario(plan, report).run();
                case SCALING -> new ScalingScenario(plan, report).run();
            }
        }
        report.sumUp();
        return 0;
    }
}

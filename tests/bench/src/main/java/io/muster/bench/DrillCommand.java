package io.muster.bench;

import io.muster.bench.drill.Drill;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "drill",
        description = "Run three brokers and replicas of the services on loopback, kill each kind of process under"
                + " load, and check that nothing was lost. Exits with 1 if a promise was broken.",
        sortOptions = false)
final class DrillCommand implements Callable<Integer> {
    @Option(names = "--short", description = "One of each process, and all the services killed at once.")
    boolean brief;

    @Mixin
    Common common = new Common();

    @Override
    public Integer call() throws Exception {
        // A dozen JVMs that start again and again have no use for the optimizing compiler.
        return Drill.run(common.workspace("-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xms64m -Xmx512m"), brief) ? 0 : 1;
    }
}

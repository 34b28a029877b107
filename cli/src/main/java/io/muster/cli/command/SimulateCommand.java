package io.muster.cli.command;

import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.simulation.Enrollments;
import io.muster.cli.simulation.Fleet;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Progress;
import io.muster.cli.terminal.Words;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description = "Run a made-up fleet, named sim-*, that speaks the real protocols and keeps changing.",
        footer = {
            "",
            "Examples:",
            "  muster simulate --endpoints 200",
            "  muster simulate --endpoints 50 --changes 0",
            "  muster simulate --remove"
        })
public final class SimulateCommand implements Callable<Integer> {
    private static final int MOST = 100_000;

    private final Context context;

    @Option(names = "--endpoints", paramLabel = "N", description = "How many. Default: ${DEFAULT-VALUE}.")
    private int endpoints = 50;

    @Option(names = "--rate", paramLabel = "N", description = "Changes a second. Default: ${DEFAULT-VALUE}.")
    private double rate = 2;

    @Option(names = "--changes", paramLabel = "N", description = "Stop after this many changes. Default: never.")
    private long changes = Long.MAX_VALUE;

    @Option(names = "--packages", paramLabel = "N", description = "Pad each inventory to this many packages.")
    private int packages;

    @Option(names = "--seed", paramLabel = "N", description = "Another number gives another fleet.")
    private long seed = 1;

    @Option(names = "--server", paramLabel = "HOST:PORT", description = "The gateway, if not the one Muster names.")
    private @Nullable String server;

    @Option(names = "--ca", paramLabel = "FILE", description = "The gateway's CA, if not the one Muster names.")
    private @Nullable String ca;

    @Option(names = "--remove", description = "Delete the simulated endpoints instead, with their history.")
    private boolean remove;

    public SimulateCommand(Context context) {
        this.context = context;
    }

    @Override
    public Integer call() throws InterruptedException {
        require(endpoints >= 1 && endpoints <= MOST, "--endpoints must be from 1 to 100,000.");
        require(packages >= 0 && packages <= MOST, "--packages must be from 0 to 100,000.");
        require(rate > 0, "--rate must be above 0. For no changes, give --changes 0.");
        require(changes >= 0, "--changes cannot be negative.");
        Enrollments enrollments = new Enrollments(context.api(), server, ca == null ? null : context.path(ca));
        if (remove) {
            remove(enrollments.leftBehind());
            return Exit.OK.code();
        }
        try (Fleet fleet = new Fleet(enrollments, endpoints, packages, seed)) {
            int admitted;
            try (Progress progress = Progress.ofItems(context.terminal(), "Assessing", endpoints)) {
                admitted = fleet.join(() -> progress.advance(1));
            }
            context.show(
                    Json.object().put("endpoints", endpoints).put("admitted", admitted),
                    shown -> context.terminal()
                            .print("Simulated " + Words.count(endpoints, "endpoint") + "; " + admitted
                                    + " got full access."));
            return (changes == 0 || churn(fleet) ? Exit.OK : Exit.UNAVAILABLE).code();
        }
    }

    /** Outlives an outage of Muster, as a real fleet does. Returns whether every change was assessed. */
    private boolean churn(Fleet fleet) throws InterruptedException {
        context.terminal().remark("The fleet keeps changing: see 'muster watch' or the console. Press Ctrl-C to stop.");
        AtomicLong assessed = new AtomicLong();
        AtomicBoolean failing = new AtomicBoolean();
        long pause = (long) (TimeUnit.SECONDS.toNanos(1) / rate);
        for (long started = 0; started < changes; started++) {
            TimeUnit.NANOSECONDS.sleep(pause);
            fleet.changeOne(
                    () -> {
                        assessed.incrementAndGet();
                        failing.set(false);
                    },
                    failure -> {
                        if (!failing.getAndSet(true)) {
                            context.terminal().remark(failure.getMessage() + " Going on.");
                        }
                    });
        }
        fleet.settle();
        context.terminal().remark(assessed + " of " + Words.count(changes, "change") + " assessed.");
        return assessed.get() == changes;
    }

    private void remove(Set<String> ids) {
        try (Progress progress = Progress.ofItems(context.terminal(), "Deleting", ids.size())) {
            for (String id : ids) {
                context.api().delete(Route.of("endpoints", id));
                progress.advance(1);
            }
        }
        context.show(
                Json.object().put("deleted", ids.size()),
                shown -> context.terminal().print("Deleted " + Words.count(ids.size(), "simulated endpoint") + "."));
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new Failure(Exit.USAGE, complaint);
        }
    }
}

package io.muster.agent.health;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A package manager's dry run. It takes seconds, so it is repeated only when what it reads has changed. */
final class DryRun<T> {
    private final Machine machine;
    private final Probe<T> probe;
    private List<Optional<Instant>> seen = List.of();
    private @Nullable T outcome;

    DryRun(Machine machine, Probe<T> probe) {
        this.machine = machine;
        this.probe = probe;
    }

    T outcome(List<Path> inputs) throws IOException {
        List<Optional<Instant>> times = new ArrayList<>();
        for (Path input : inputs) {
            times.add(machine.newest(List.of(input)));
        }
        if (outcome == null || !times.equals(seen)) {
            outcome = probe.run();
            seen = times;
        }
        return outcome;
    }
}

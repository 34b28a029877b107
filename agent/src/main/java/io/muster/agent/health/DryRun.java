package io.muster.agent.health;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A package manager's dry run. It takes seconds, so it is repeated only when what it reads has changed. */
final class DryRun {
    private final Machine machine;
    private final String program;
    private final String[] arguments;
    private List<Optional<Instant>> seen = List.of();
    private String output = "";

    DryRun(Machine machine, String program, String... arguments) {
        this.machine = machine;
        this.program = program;
        this.arguments = arguments;
    }

    String output(List<Path> inputs) throws IOException {
        List<Optional<Instant>> times = new ArrayList<>();
        for (Path input : inputs) {
            times.add(Machine.newest(List.of(input)));
        }
        if (!times.equals(seen)) {
            output = machine.ask(program, arguments);
            seen = times;
        }
        return output;
    }
}

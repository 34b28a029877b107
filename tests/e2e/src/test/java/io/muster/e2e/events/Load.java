package io.muster.e2e.events;

import io.muster.e2e.harness.Broker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A fleet that keeps changing, with its own record of what it did. Each event depends on what came before it. */
final class Load implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofMillis(5);

    private final List<Machine> machines;
    private final List<Event> done = new ArrayList<>();
    private final CompletableFuture<Void> running;
    private volatile boolean stopped;

    Load(Broker broker, int endpoints) {
        machines = IntStream.range(0, endpoints)
                .mapToObj(n -> new Machine(broker, (n % 2 == 0 ? "web-" : "db-") + n))
                .toList();
        running = CompletableFuture.runAsync(this::run, task -> new Thread(task, "load").start());
    }

    /** Stops the load. Then gives, by endpoint, the events that pass. */
    Map<String, List<String>> expected(Predicate<Event> filter) {
        close();
        return Event.byEndpoint(done.stream().filter(filter).toList());
    }

    /** Stops the load. Then gives, by endpoint, what is installed. */
    Map<String, List<String>> inventories() {
        close();
        Map<String, List<String>> inventories = new HashMap<>();
        machines.forEach(machine -> inventories.put(machine.id(), machine.installed()));
        return inventories;
    }

    @Override
    public void close() {
        stopped = true;
        running.join();
    }

    private void run() {
        for (int round = 0; !stopped; round++) {
            for (Machine machine : machines) {
                change(machine, round).forEach(words -> done.add(new Event("", machine.id(), words, false)));
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        }
    }

    private static List<String> change(Machine machine, int round) {
        int lap = round / 4;
        if (round == 0) {
            machine.snapshot("app=0", "libc=2");
            return List.of("baseline");
        } else if (round % 4 == 0) {
            machine.snapshot("tool" + lap + "=1");
            return List.of("+tool" + lap + "=1");
        } else if (round % 4 == 1) {
            String[] upgrade = {"-app=" + lap, "+app=" + (lap + 1)};
            machine.events(upgrade);
            return List.of(upgrade);
        } else if (round % 4 == 2) {
            machine.repeat().verdict().verdict();
            return List.of("compliant");
        }
        machine.verdict("patched-app");
        return List.of("noncompliant");
    }
}

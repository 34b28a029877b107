package io.muster.agent.health;

import io.muster.agent.host.Causes;
import io.muster.protocol.wsh.ClassAnswer;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Runs the commands that the machine's administrator has configured. The server picks among them and no more. */
final class Remediator {
    /** A command that does not help would otherwise run after every assessment. */
    static final Duration PAUSE = Duration.ofMinutes(10);

    private static final Duration TIMEOUT = Duration.ofHours(1);

    private final Map<Remedy, String> commands;
    private final Executor worker;
    private final Consumer<String> say;
    private final Map<Remedy, Instant> lastStarted = new EnumMap<>(Remedy.class);

    Remediator(Map<Remedy, String> commands, Executor worker, Consumer<String> say) {
        this.commands = Map.copyOf(commands);
        this.worker = worker;
        this.say = say;
    }

    /** Starts what the answer calls for, and has the worker run {@code afterwards} when each command has ended. */
    void remediate(ClassAnswer answer, Instant now, Runnable afterwards) {
        for (int code : answer.failures()) {
            Remedy remedy = Remedy.of(answer.healthClass(), code).orElse(null);
            String command = remedy == null ? null : commands.get(remedy);
            if (remedy != null && command != null && isDue(remedy, now)) {
                lastStarted.put(remedy, now);
                worker.execute(() -> {
                    run(remedy, command, answer);
                    afterwards.run();
                });
            }
        }
    }

    private boolean isDue(Remedy remedy, Instant now) {
        Instant last = lastStarted.get(remedy);
        return last == null || Duration.between(last, now).abs().compareTo(PAUSE) >= 0;
    }

    private void run(Remedy remedy, String command, ClassAnswer answer) {
        ProcessBuilder shell = new ProcessBuilder("/bin/sh", "-c", command);
        shell.environment().keySet().removeIf(name -> name.startsWith("MUSTER_"));
        answer.minimumSeverity()
                .ifPresent(severity -> shell.environment().put("MUSTER_MINIMUM_SEVERITY", severity.words()));
        say.accept("Remediation " + remedy.label() + " has started.");
        try {
            Programs.run(shell, TIMEOUT).orFail("the command");
            say.accept("Remediation " + remedy.label() + " has finished.");
        } catch (IOException e) {
            say.accept("Remediation " + remedy.label() + " failed: " + Causes.of(e));
        }
    }
}

package io.muster.e2e.harness;

import static org.awaitility.Awaitility.await;

import io.muster.testing.Outside;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process that a test started. It is ended when closed, and at the latest with the tests' JVM. */
public final class Child implements AutoCloseable {
    /** Generous, since it only bounds a failure. */
    public static final Duration TIMEOUT = Duration.ofMinutes(4);

    private final Process process;
    private final Path out;
    private final Path err;

    private Child(Process process, Path out, Path err) {
        this.process = process;
        this.out = out;
        this.err = err;
    }

    /** Runs a command to its end, with nothing on its input. */
    public static Child run(Object... command) {
        return start(command).finish("");
    }

    public static Child start(Object... command) {
        return start(Outside.project(), Map.of(), Arrays.asList(command));
    }

    public static Child start(Path directory, Map<String, String> environment, List<?> command) {
        Path logs = Scratch.directory("process");
        ProcessBuilder builder = new ProcessBuilder(
                        command.stream().map(String::valueOf).toList())
                .directory(directory.toFile())
                .redirectOutput(logs.resolve("out").toFile())
                .redirectError(logs.resolve("err").toFile());
        // A developer's own instance must neither steer a test nor be replaced as the last one started.
        builder.environment().keySet().removeIf(name -> name.startsWith("MUSTER_"));
        builder.environment().put("XDG_STATE_HOME", logs.toString());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("MUSTER_NO_BUILD", "1");
        // No test lasts until the optimizing compiler has paid for itself.
        builder.environment().put("MUSTER_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m");
        builder.environment().putAll(environment);
        try {
            Child child = new Child(builder.start(), logs.resolve("out"), logs.resolve("err"));
            Scratch.closeAtExit(child);
            return child;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The start of a command that runs this JVM's Java, tuned to start quickly. */
    public static List<String> java() {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1");
    }

    /** Sends the input, closes it and waits for the end. */
    public Child finish(String input) {
        try (var stdin = process.getOutputStream()) {
            stdin.write(input.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        status();
        return this;
    }

    /** Waits for the end. */
    public int status() {
        if (!ended(TIMEOUT)) {
            throw new AssertionError("Did not end: " + this);
        }
        return process.exitValue();
    }

    /** The output of a command that must succeed. */
    public String succeeded() {
        if (status() != 0) {
            throw new AssertionError("Exit status " + status() + ": " + this);
        }
        return out();
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    /** Waits until either stream holds the text. Fails at once if the process ends without it. */
    public Child awaitOutput(String text) {
        await().pollInterval(Duration.ofMillis(50))
                .atMost(TIMEOUT)
                .until(() -> !process.isAlive() || (out() + err()).contains(text));
        if (!(out() + err()).contains(text)) {
            throw new AssertionError("Ended without printing '" + text + "': " + this);
        }
        return this;
    }

    public Process process() {
        return process;
    }

    /** SIGKILL. */
    public void kill() {
        process.destroyForcibly();
        status();
    }

    /** SIGTERM, then SIGKILL if that is not enough. */
    @Override
    public void close() {
        process.destroy();
        if (!ended(Duration.ofSeconds(70))) {
            kill();
        }
    }

    @Override
    public String toString() {
        return "process " + process.pid() + " printed\n" + out() + err();
    }

    private boolean ended(Duration within) {
        try {
            return process.waitFor(within.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

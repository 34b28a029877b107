package io.muster.bench.site;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A process that can be killed and started again. It ends at the latest with this JVM. */
public final class Server implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofMinutes(5);
    private static final Set<Process> RUNNING = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(Server::endAll));
    }

    private final String name;
    private final Path log;
    private final ProcessBuilder builder;
    private @Nullable Process process;
    private int logStart;

    /** Its output goes to NAME.log in the directory. Secrets belong in the environment, which others cannot list. */
    public Server(String name, Path directory, List<String> command, Map<String, String> environment) {
        this.name = name;
        log = directory.resolve(name + ".log");
        builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        // The user's own instance must neither steer this one nor be replaced as the last one started.
        builder.environment().keySet().removeIf(variable -> variable.startsWith("MUSTER_"));
        builder.environment().put("XDG_STATE_HOME", directory.toString());
        builder.environment().putAll(environment);
    }

    public String name() {
        return name;
    }

    public Server start() throws IOException {
        logStart = Files.exists(log) ? (int) Files.size(log) : 0;
        process = builder.start();
        RUNNING.add(process);
        return this;
    }

    /** Waits until this start has printed the text. */
    public Server awaitOutput(String text) throws Exception {
        return await(() -> {
            byte[] all = Files.readAllBytes(log);
            return new String(all, logStart, all.length - logStart, StandardCharsets.UTF_8).contains(text);
        });
    }

    Server await(Callable<Boolean> ready) throws Exception {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (!ready.call()) {
            if (!process().isAlive() || System.nanoTime() > deadline) {
                throw new IOException(name + " did not start. See " + log);
            }
            Thread.sleep(100);
        }
        return this;
    }

    public ProcessHandle handle() {
        return process().toHandle();
    }

    /** SIGKILL. */
    public void kill() throws InterruptedException {
        process().destroyForcibly().waitFor();
        RUNNING.remove(process());
    }

    /** SIGTERM, without waiting, so that several can stop together. */
    void signal() {
        if (process != null) {
            process.destroy();
        }
    }

    @Override
    public void close() {
        signal();
        try {
            if (process != null && !process.waitFor(1, TimeUnit.MINUTES)) {
                kill();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** A service that has lost its broker may take minutes to stop by itself. */
    private static void endAll() {
        RUNNING.forEach(Process::destroy);
        CompletableFuture.allOf(RUNNING.stream().map(Process::onExit).toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, 15, TimeUnit.SECONDS)
                .join();
        RUNNING.forEach(Process::destroyForcibly);
    }

    private Process process() {
        return Objects.requireNonNull(process, name + " was never started");
    }
}

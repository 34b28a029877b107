package io.muster.local;

import io.muster.embedded.internal.EmbeddedKafka;
import io.muster.embedded.internal.EmbeddedPostgres;
import io.muster.embedded.internal.Loopback;
import io.muster.embedded.internal.StartException;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Starts the database and the broker, runs the services on them, and stops all three in the reverse order. */
@QuarkusMain
@Command(
        name = "muster up",
        description = "Run all of Muster on this machine, and assess the machine. Ctrl-C stops it.",
        sortOptions = false,
        footer = {"", "Examples:", "  muster up", "  muster up --data /var/lib/muster --no-agent --http-port 8443"})
public final class Up implements Callable<Integer> {
    private static final long STOP_SECONDS = 60;

    @Option(names = "--data", paramLabel = "DIR", description = "Where everything is stored (${DEFAULT-VALUE}).")
    Path directory = Path.of(System.getenv().getOrDefault("MUSTER_DATA", ".muster"));

    @Option(names = "--no-agent", description = "Do not assess this machine.")
    boolean noAgent;

    @Mixin
    Listeners listeners = new Listeners();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile boolean signalled;

    Up() {}

    public static void main(String... arguments) {
        // Until Quarkus has read its settings it keeps every log record, down to the broker's traces.
        Logger.getLogger("").setLevel(Level.WARNING);
        System.exit(new CommandLine(new Up()).execute(arguments));
    }

    @Override
    public Integer call() throws InterruptedException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::awaitStop, "muster-stop"));
        try (DataDirectory data = DataDirectory.open(directory)) {
            listeners.checkFree();
            run(data);
            System.out.println("Muster has stopped.");
            return 0;
        } catch (StartException e) {
            System.err.println("muster: " + e.getMessage());
            return 1;
        } catch (IOException | GeneralSecurityException e) {
            System.err.println("muster: Cannot use the data directory " + directory + ": " + e);
            return 1;
        } finally {
            stopped.countDown();
        }
    }

    private void run(DataDirectory data) throws IOException, GeneralSecurityException, InterruptedException {
        ServiceSettings.apply(ServiceSettings.of(data, listeners));
        System.out.println("Starting Kafka and PostgreSQL in " + data.root());
        FutureTask<EmbeddedKafka> starting =
                new FutureTask<>(() -> EmbeddedKafka.start(data.resolve("kafka"), listeners.kafka));
        Thread starter = new Thread(starting, "kafka-start");
        starter.setDaemon(true);
        starter.start();
        try (EmbeddedPostgres database = EmbeddedPostgres.start(data.resolve("postgres"), Loopback.freePort());
                EmbeddedKafka unused = starting.get()) {
            if (!signalled) {
                ServiceSettings.apply(ServiceSettings.of(database));
                System.out.println("Starting the gateway, the validators, the subscription service and the store");
                serve(data);
            }
        } catch (ExecutionException e) {
            throw new StartException("Kafka did not start: " + rootMessage(e), e);
        }
    }

    /** Blocks until the services have stopped. */
    private void serve(DataDirectory data) {
        Thread welcome = new Thread(new Welcome(data, listeners, !noAgent), "welcome");
        welcome.setDaemon(true);
        welcome.start();
        CompletableFuture<Throwable> failure = new CompletableFuture<>();
        Quarkus.run(null, (status, cause) -> {
            if (cause != null) {
                failure.complete(cause);
            }
        });
        welcome.interrupt();
        if (failure.isDone() && !signalled) {
            throw new StartException("The services did not start: " + rootMessage(failure.join()) + ". See "
                    + data.resolve("muster.log") + ".");
        }
    }

    /** The JVM ends when its hooks do. Quarkus's hook stops the services, and the main thread then stops the rest. */
    private void awaitStop() {
        signalled = true;
        try {
            if (stopped.getCount() > 0) {
                System.out.println("Stopping");
            }
            if (!stopped.await(STOP_SECONDS, TimeUnit.SECONDS)) {
                System.err.println("muster: Not all of it stopped in time. The next start will recover.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static String rootMessage(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause != null ? rootMessage(cause) : failure.toString().replaceAll("\\s+", " ");
    }
}

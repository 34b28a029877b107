package io.muster.e2e.harness;

import io.muster.embedded.internal.PrivateFiles;
import io.muster.testing.Outside;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;

/** What a run of the tests leaves behind. Its files stay in e2e/target/scratch until the next run, for reading logs. */
public final class Scratch {
    private static final Path ROOT =
            Outside.project().resolve("tests/e2e/target/scratch/" + System.getProperty("muster.fork", "fork-1"));
    /** An instance that was already running has the names of earlier runs. */
    private static final AtomicInteger NEXT =
            new AtomicInteger(Muster.RUNNING == null ? 1 : new Random().nextInt(100, 1000) * 1000);

    private static final Deque<AutoCloseable> OPEN = new ConcurrentLinkedDeque<>();

    static {
        try {
            PrivateFiles.deleteTree(ROOT);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Runtime.getRuntime().addShutdownHook(new Thread(Scratch::closeAll));
    }

    private Scratch() {}

    public static Path directory(String purpose) {
        try {
            return Files.createDirectories(ROOT.resolve(name(purpose)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A name that no other test of this run has, for an endpoint or a subscription. */
    public static String name(String prefix) {
        return prefix + "-" + NEXT.getAndIncrement();
    }

    static void closeAtExit(AutoCloseable resource) {
        OPEN.push(resource);
    }

    private static void closeAll() {
        for (AutoCloseable resource : OPEN) {
            try {
                resource.close();
            } catch (Exception e) {
                System.err.println("Could not close " + resource + ": " + e);
            }
        }
    }
}

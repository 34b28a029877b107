package io.muster.agent.host;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileWatcherTest {
    private final Semaphore changes = new Semaphore(0);

    @TempDir
    private Path root;

    private Path file;
    private FileWatcher watcher;

    @BeforeEach
    void watch() throws IOException {
        file = Files.writeString(Files.createDirectories(root.resolve("a/b")).resolve("status"), "one");
        watcher = new FileWatcher(root, () -> List.of(file), changes::release);
    }

    @AfterEach
    void stop() throws IOException {
        watcher.close();
    }

    @Test
    void keepsWatchingAfterTheDirectoryIsReplaced() throws IOException, InterruptedException {
        Files.move(root.resolve("a"), root.resolve("old"));
        Files.createDirectories(file.getParent());
        assertThat(changes.tryAcquire(10, SECONDS)).isTrue();
        changes.drainPermits();

        Files.writeString(file, "two");

        assertThat(changes.tryAcquire(10, SECONDS)).isTrue();
    }

    @Test
    void sleepsThroughChangesToOtherFiles() throws IOException, InterruptedException {
        Files.writeString(file.resolveSibling("lock"), "");
        Files.writeString(root.resolve("log"), "");

        assertThat(changes.tryAcquire(200, MILLISECONDS)).isFalse();
    }

    @Test
    void followsALinkInsideTheRootAndAgainWhenItIsChanged() throws IOException, InterruptedException {
        Path store = Files.createDirectories(root.resolve("store/b"));
        Files.move(root.resolve("a"), root.resolve("old"));
        Files.createSymbolicLink(root.resolve("a"), Path.of("/store"));
        assertThat(changes.tryAcquire(10, SECONDS)).isTrue();
        while (changes.tryAcquire(200, MILLISECONDS)) {
            changes.drainPermits();
        }

        Files.writeString(store.resolve("status"), "two");
        assertThat(changes.tryAcquire(10, SECONDS)).isTrue();
        changes.drainPermits();

        Files.delete(root.resolve("a"));
        assertThat(changes.tryAcquire(10, SECONDS)).isTrue();
    }
}

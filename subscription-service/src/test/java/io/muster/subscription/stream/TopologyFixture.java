package io.muster.subscription.stream;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a task with no state. */
abstract class TopologyFixture {
    final Samples samples = new Samples();
    Task task;

    @BeforeEach
    void start(@TempDir Path state) {
        task = new Task(state);
    }

    @AfterEach
    void stop() {
        task.close();
    }
}

package io.muster.e2e.harness;

import static org.awaitility.Awaitility.await;

import io.muster.embedded.internal.Loopback;
import io.muster.testing.Outside;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One of the five services, run alone from its own package. */
public record Service(Child process, int httpPort) implements AutoCloseable {
    /** Returns at once, so that several can start together. */
    public static Service start(String module, String broker, Map<String, ?> settings) {
        return start(module, broker, settings, Map.of());
    }

    public static Service start(
            String module, String broker, Map<String, ?> settings, Map<String, String> environment) {
        int port = Loopback.freePort();
        List<String> command = new ArrayList<>(Child.java());
        command.add("-Dquarkus.http.host=" + Loopback.HOST);
        command.add("-Dquarkus.http.port=" + port);
        command.add("-Dkafka.bootstrap.servers=" + broker);
        command.add("-Dmuster.kafka.partitions=4");
        settings.forEach((name, value) -> command.add("-D" + name + "=" + value));
        command.add("-jar");
        command.add(Outside.project()
                .resolve(module + "/target/quarkus-app/quarkus-run.jar")
                .toString());
        return new Service(Child.start(Scratch.directory(module), environment, command), port);
    }

    public Service awaitReady() {
        await().pollInterval(Duration.ofMillis(200))
                .atMost(Child.TIMEOUT)
                .ignoreException(UncheckedIOException.class)
                .until(() -> !process.process().isAlive()
                        || http().get("/q/health/ready").status() == 200);
        if (!process.process().isAlive()) {
            throw new AssertionError("The service ended: " + process);
        }
        return this;
    }

    public String url() {
        return "http://" + Loopback.HOST + ":" + httpPort;
    }

    public Api http() {
        return new Api(url());
    }

    @Override
    public void close() {
        process.close();
    }
}

package io.muster.runtime.internal.kafka;

import io.muster.embedded.internal.EmbeddedKafka;
import io.muster.embedded.internal.Loopback;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.nio.file.Path;
import java.util.Map;

/** A real broker for the test application. */
public final class BrokerResource implements QuarkusTestResourceLifecycleManager {
    private EmbeddedKafka broker;

    @Override
    public Map<String, String> start() {
        int port = Loopback.freePort();
        broker = EmbeddedKafka.start(Path.of("target", "broker-" + System.nanoTime()), port);
        return Map.of("kafka.bootstrap.servers", Loopback.HOST + ":" + port);
    }

    @Override
    public void stop() {
        broker.close();
    }
}

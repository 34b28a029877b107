package io.muster.validator.swima;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.muster.schemas.Codec;
import io.muster.schemas.internal.InventoryCopy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StoreClientTest {
    private static final String PROBE = "/internal/v1/inventories/soh%3A Bearer secret";

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final CountDownLatch finished = new CountDownLatch(1);
    private InventoryCopy copy;
    private HttpServer server;
    private StoreClient client;
    private volatile int status = 200;
    private volatile boolean hangs;

    @BeforeEach
    void start() throws IOException {
        Site site = new Site();
        Connection.assessed(site, new Machine().install("bash", 5));
        copy = site.stored().toCopy("a b/c");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        client = client(Duration.ofSeconds(30));
    }

    @AfterEach
    void stop() {
        client.close();
        finished.countDown();
        server.stop(0);
    }

    @Test
    void fetchesTheCopyWithTheServiceToken() {
        assertThat(client.fetch("a b/c").join()).contains(copy);
        assertThat(requests).containsExactly("/internal/v1/inventories/a%20b%2Fc Bearer secret");
    }

    @Test
    void asksOnceWhichOfSeveralEndpointsHaveACopy() {
        assertThat(client.worthFetching(Set.of("web-1"))).containsExactly("web-1");
        assertThat(client.worthFetching(Set.of("web-1", "a b/c"))).containsExactly("a b/c");
        assertThat(requests).containsExactly("/internal/v1/inventories Bearer secret");
    }

    @Test
    void aStoreThatCannotSayWhichHaveACopyIsAskedForEach() {
        status = 405;

        assertThat(client.worthFetching(Set.of("web-1", "web-2"))).containsOnly("web-1", "web-2");
    }

    @Test
    void aMissingCopyIsNoOutage() {
        status = 404;
        assertThat(client.fetch("web-1").join()).isEmpty();

        status = 200;
        assertThat(client.fetch("web-1").join()).isPresent();
    }

    @Test
    void aStoreThatFailedIsNotWaitedForUntilItAnswersAgain() {
        status = 503;
        assertThat(client.fetch("web-1").join()).isEmpty();
        assertThat(client.fetch("web-2")).isCompletedWithValue(Optional.empty());

        status = 200;
        await().until(() -> client.fetch("web-1").join().isPresent());
    }

    @Test
    void duringAnOutageOnlyProbesReachTheStoreAndAtMostTwoASecond() {
        status = 503;
        long began = System.nanoTime();
        client.fetch("web-1").join();

        await().until(() -> {
            assertThat(client.fetch("web-2")).isCompletedWithValue(Optional.empty());
            assertThat(client.worthFetching(Set.of("web-2", "web-3"))).hasSize(2);
            return probes() >= 4;
        });

        assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThanOrEqualTo(Duration.ofSeconds(2));
        assertThat(requests.stream().skip(1)).containsOnly(PROBE);
    }

    @Test
    void eachOutageEndsWithoutAReadAndThenTheProbesStop() {
        for (int outage = 1; outage <= 2; outage++) {
            long expected = outage;
            status = 503;
            assertThat(client.fetch("web-1").join()).isEmpty();

            status = 200;
            await().during(Duration.ofMillis(1500)).until(() -> probes() == expected);

            assertThat(client.fetch("web-1").join()).isPresent();
        }
    }

    @Test
    void aClosedClientStopsProbing() {
        status = 503;
        client.fetch("web-1").join();
        await().until(() -> probes() >= 1);

        client.close();

        // One probe may be scheduled already.
        long limit = probes() + 1;
        await().during(Duration.ofSeconds(2)).until(() -> probes() <= limit);
    }

    @Test
    void aStoreThatHangsInTheMiddleOfItsAnswerIsGivenUp() {
        hangs = true;
        client = client(Duration.ofMillis(200));

        assertThat(client.fetch("web-1")).succeedsWithin(Duration.ofSeconds(20)).isEqualTo(Optional.empty());
    }

    private long probes() {
        return requests.stream().filter(PROBE::equals).count();
    }

    private StoreClient client(Duration timeout) {
        return new StoreClient(
                URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/"), "secret", timeout);
    }

    private void answer(HttpExchange exchange) throws IOException {
        requests.add(exchange.getRequestURI().getRawPath() + " "
                + exchange.getRequestHeaders().getFirst("Authorization"));
        byte[] body = exchange.getRequestMethod().equals("POST")
                ? "[\"a b/c\"]".getBytes(StandardCharsets.UTF_8)
                : Codec.of(InventoryCopy.class).encode(copy);
        try (exchange) {
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().flush();
            if (hangs) {
                finished.await();
            }
            exchange.getResponseBody().write(body);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

package io.muster.subscription.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.muster.core.internal.subscription.WebhookTargets;
import io.muster.protocol.Bytes;
import io.muster.schemas.internal.EventFormat;
import io.muster.schemas.internal.Subscription;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SenderTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private final List<String> paths = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private String origin;

    @BeforeEach
    void listen() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.start();
        origin = "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void aRedirectIsAFailureAndIsNotFollowed() {
        answer(307, "Location", origin + "/allowed/elsewhere");

        assertThat(send("/allowed/in", TIMEOUT))
                .isEqualTo(new DeliveryResult.Failed("HTTP 307; redirects are not followed", Duration.ZERO));
        assertThat(paths).containsExactly("/allowed/in");
    }

    @Test
    void aTargetThatTheAllowListNoLongerHasIsNotCalled() {
        answer(204, "Server", "test");

        assertThat(send("/other", TIMEOUT)).asString().contains("is not on the allow-list");
        assertThat(paths).isEmpty();
    }

    @Test
    void retryAfterIsPassedOn() {
        answer(429, "Retry-After", "120");

        assertThat(send("/allowed", TIMEOUT)).isEqualTo(new DeliveryResult.Failed("HTTP 429", Duration.ofMinutes(2)));
        assertThat(Sender.retryAfter("Thu, 01 Jan 1970 00:01:00 GMT", Instant.EPOCH))
                .hasMinutes(1);
        assertThat(Sender.retryAfter("soon", Instant.EPOCH)).isZero();
    }

    @Test
    void anAnswerThatNeverEndsTimesOut() {
        serve(exchange -> exchange.sendResponseHeaders(200, 0));

        assertThat(send("/allowed", Duration.ofMillis(300)))
                .isEqualTo(new DeliveryResult.Failed("No answer within 300 ms", Duration.ZERO));
    }

    private void answer(int status, String header, String value) {
        serve(exchange -> {
            exchange.getResponseHeaders().add(header, value);
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
    }

    private void serve(HttpHandler handler) {
        server.createContext("/", exchange -> {
            paths.add(exchange.getRequestURI().getPath());
            handler.handle(exchange);
        });
    }

    private DeliveryResult send(String path, Duration timeout) {
        Subscription subscription = Subscription.newBuilder()
                .setId("id")
                .setRevision(1)
                .setName("hook")
                .setTopic("topic")
                .setFormat(EventFormat.JSON)
                .setWebhookUrl(origin + path)
                .build();
        return new Sender(WebhookTargets.of(List.of(origin + "/allowed")), Optional.of("key"), timeout)
                .send(subscription, new Message(0, "event", "a", Instant.EPOCH, Bytes.utf8("{}")))
                .join();
    }
}

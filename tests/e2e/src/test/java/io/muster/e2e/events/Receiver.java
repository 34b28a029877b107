package io.muster.e2e.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.standardwebhooks.Webhook;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.muster.embedded.internal.Loopback;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A subscriber's web server. */
public final class Receiver implements AutoCloseable {
    /** In place of a status: drops the connection. */
    public static final int DOWN = -1;

    /** In place of a status: never answers. */
    static final int SILENT = -2;

    private final HttpServer server;
    private final Queue<Call> calls = new ConcurrentLinkedQueue<>();
    private volatile int status;

    public Receiver(int status) {
        this.status = status;
        try {
            server = HttpServer.create(new InetSocketAddress(Loopback.HOST, 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::handle);
        server.start();
    }

    String url() {
        return "http://" + Loopback.HOST + ":" + server.getAddress().getPort() + "/hook";
    }

    /** The member of a subscription that points here. */
    public Map<String, Object> webhook() {
        return Map.of("webhook", Map.of("url", url()));
    }

    public void answer(int next) {
        status = next;
    }

    List<Event> attempts() {
        return calls.stream().map(Call::event).toList();
    }

    public List<Event> accepted() {
        return calls.stream()
                .filter(call -> call.status() / 100 == 2)
                .map(Call::event)
                .toList();
    }

    /** Checks every call with the specification's own library. */
    public void verifySignatures(String secret) {
        assertThat(calls).isNotEmpty().allSatisfy(call -> {
            assertThatCode(() -> new Webhook(secret)
                            .verify(call.body(), call.headers().map()))
                    .doesNotThrowAnyException();
            assertThat(call.headers().firstValue("webhook-id"))
                    .contains(call.event().id());
        });
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void handle(HttpExchange exchange) throws IOException {
        int answer = status;
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        calls.add(new Call(HttpHeaders.of(exchange.getRequestHeaders(), (name, value) -> true), body, answer));
        if (answer > 0) {
            exchange.sendResponseHeaders(answer, -1);
        }
        if (answer != SILENT) {
            exchange.close();
        }
    }

    private record Call(HttpHeaders headers, String body, int status) {
        Event event() {
            return Event.ofJson(body.getBytes(UTF_8));
        }
    }
}

package io.muster.e2e.services;

import com.sun.net.httpserver.HttpServer;
import io.muster.embedded.internal.Loopback;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** Takes OTLP over HTTP. Protobuf holds names and trace IDs as plain bytes, so it needs no decoder to find them. */
final class TraceCollector implements AutoCloseable {
    private final HttpServer server = HttpServer.create(new InetSocketAddress(Loopback.HOST, 0), 0);
    private final List<String> exports = new CopyOnWriteArrayList<>();

    TraceCollector() throws IOException {
        server.createContext("/v1/traces", exchange -> {
            exports.add(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.ISO_8859_1));
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        server.start();
    }

    Map<String, String> settings() {
        return Map.of(
                "quarkus.otel.sdk.disabled", "false",
                "quarkus.otel.bsp.schedule.delay", "200ms",
                "quarkus.otel.exporter.otlp.protocol", "http/protobuf",
                "quarkus.otel.exporter.otlp.endpoint",
                        "http://" + Loopback.HOST + ":" + server.getAddress().getPort());
    }

    boolean heard(String service, String traceId) {
        String id = new String(HexFormat.of().parseHex(traceId), StandardCharsets.ISO_8859_1);
        return exports.stream().anyMatch(export -> export.contains(service) && export.contains(id));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}

package io.muster.e2e.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An HTTP client for routes under one base URL. A body is sent as it is if it is text or bytes, else as JSON. */
public final class Api {
    public static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final String base;
    private final Map<String, String> headers;

    public Api(String base) {
        this(base, Map.of());
    }

    private Api(String base, Map<String, String> headers) {
        this.base = base;
        this.headers = headers;
    }

    /** Text as a path segment or query value. */
    public static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    /** A client that also sends this header. */
    public Api with(String header, String value) {
        Map<String, String> more = new LinkedHashMap<>(headers);
        more.put(header, value);
        return new Api(base, more);
    }

    public Api as(String token) {
        return with("Authorization", "Bearer " + token);
    }

    public Response get(String route) {
        return send("GET", route, null);
    }

    public Response post(String route, Object body) {
        return send("POST", route, body);
    }

    public Response put(String route, Object body) {
        return send("PUT", route, body);
    }

    public Response delete(String route) {
        return send("DELETE", route, null);
    }

    /** The items of every page of a list. */
    public List<JsonNode> items(String route) {
        List<JsonNode> items = new ArrayList<>();
        String first = route + (route.contains("?") ? "&" : "?") + "limit=1000";
        JsonNode page = get(first).expect(200).json();
        page.path("items").forEach(items::add);
        while (page.hasNonNull("next")) {
            page = get(first + "&cursor=" + encode(page.get("next").asText()))
                    .expect(200)
                    .json();
            page.path("items").forEach(items::add);
        }
        return items;
    }

    public Response send(String method, String route, Object body) {
        try {
            HttpRequest.Builder request =
                    HttpRequest.newBuilder(URI.create(base + route)).timeout(Child.TIMEOUT);
            if (body == null) {
                request.method(method, HttpRequest.BodyPublishers.noBody());
            } else {
                request.method(method, HttpRequest.BodyPublishers.ofByteArray(bytes(body)))
                        .header(
                                "Content-Type",
                                body instanceof byte[] ? "application/octet-stream" : "application/json");
            }
            headers.forEach(request::setHeader);
            HttpResponse<byte[]> response = CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            return new Response(method + " " + route, response.statusCode(), response.headers(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static byte[] bytes(Object body) throws IOException {
        if (body instanceof byte[] bytes) {
            return bytes;
        }
        return body instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : JSON.writeValueAsBytes(body);
    }

    public record Response(String request, int status, HttpHeaders headers, byte[] bytes) {
        public Response expect(int expected) {
            if (status != expected) {
                throw new AssertionError(request + " answered " + status + ", not " + expected + ": " + text());
            }
            return this;
        }

        public String text() {
            return new String(bytes, StandardCharsets.UTF_8);
        }

        public JsonNode json() {
            try {
                return JSON.readTree(bytes);
            } catch (IOException e) {
                throw new AssertionError(request + " answered no JSON: " + text(), e);
            }
        }

        /** Empty when absent. */
        public String header(String name) {
            return headers.firstValue(name).orElse("");
        }
    }
}

package io.muster.bench.site;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The routes under /api/v1, as the administrator. Any answer but a success is an {@link IOException}. */
public record Rest(String url, String token) {
    public static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    public JsonNode get(String route) throws IOException, InterruptedException {
        return JSON.readTree(text("GET", "/api/v1" + route, ""));
    }

    public JsonNode send(String method, String route, Object body) throws IOException, InterruptedException {
        return JSON.readTree(text(method, "/api/v1" + route, JSON.writeValueAsString(body)));
    }

    /** The items of every page. */
    public List<JsonNode> items(String route) throws IOException, InterruptedException {
        List<JsonNode> items = new ArrayList<>();
        for (String cursor = ""; ; ) {
            JsonNode page = get(route + "?limit=1000" + cursor);
            page.path("items").forEach(items::add);
            if (!page.hasNonNull("next")) {
                return items;
            }
            cursor = "&cursor=" + page.path("next").asText();
        }
    }

    /** Returns the subscription's topic. */
    public String subscribe(String name, String format, Map<String, List<String>> filter)
            throws IOException, InterruptedException {
        return send("POST", "/subscriptions", Map.of("name", name, "format", format, "filter", filter))
                .path("topic")
                .asText();
    }

    /** The bytes that its JVM has allocated. The counter moves only with a collection, and Eden holds the rest. */
    public double allocated() throws IOException, InterruptedException {
        return text("GET", "/q/metrics", "")
                .lines()
                .filter(line -> line.matches("jvm_gc_memory_allocated_bytes_total.*|jvm_memory_used_bytes.*Eden.*"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    boolean isReady() throws InterruptedException {
        try {
            return text("GET", "/q/health/ready", "").contains("UP");
        } catch (IOException notYet) {
            return false;
        }
    }

    @Override
    public String toString() {
        return url;
    }

    private String text(String method, String path, String body) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", "application/json")
                .timeout(Duration.ofMinutes(2))
                .build();
        HttpResponse<String> response = CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() / 100 != 2) {
            throw new IOException(method + " " + path + " answered " + response.statusCode() + ": " + response.body());
        }
        return response.body();
    }
}

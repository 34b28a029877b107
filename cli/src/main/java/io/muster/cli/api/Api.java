package io.muster.cli.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;

/** The REST API. Whatever goes wrong comes out as a {@link Failure} with the exit code that fits it. */
public final class Api {
    private static final int LARGEST_PAGE = 1000;
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration ANSWER_TIMEOUT = Duration.ofMinutes(5);
    private static final Duration UPLOAD_TIMEOUT = Duration.ofHours(2);
    private static final Map<String, String> ACCEPT_JSON = Map.of("Accept", "application/json");

    private final Instance instance;
    private final HttpClient client;

    /** What a request carries. */
    public record Body(Map<String, String> headers, HttpRequest.BodyPublisher content) {
        public static final Body NONE = new Body(ACCEPT_JSON, BodyPublishers.noBody());

        public static Body of(JsonNode value) {
            return of("application/json", Json.compact(value).getBytes(StandardCharsets.UTF_8));
        }

        public static Body of(String type, byte[] bytes) {
            return new Body(
                    Map.of("Accept", "application/json, */*", "Content-Type", type), BodyPublishers.ofByteArray(bytes));
        }

        /** Content of any length, read while it is sent. */
        public static Body streaming(Supplier<InputStream> content) {
            return new Body(
                    Map.of("Accept", "application/json", "Content-Type", "application/octet-stream"),
                    BodyPublishers.ofInputStream(content));
        }

        public static Body accepting(String type) {
            return new Body(Map.of("Accept", type), BodyPublishers.noBody());
        }

        public Body with(String header, String value) {
            Map<String, String> more = new HashMap<>(headers);
            more.put(header, value);
            return new Body(more, content);
        }
    }

    /** HTTP 409, for a command that can name its own remedy. */
    public static final class Conflict extends Failure {
        private static final long serialVersionUID = 1;

        private Conflict(String cause) {
            super(Exit.REFUSED, cause);
        }
    }

    Api(Instance instance) {
        this.instance = instance;
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_TIMEOUT);
        if (instance.url().startsWith("http:")) {
            // Left alone, the client would load the system's certificates even for plain HTTP.
            builder.sslContext(Trust.unused()).sslParameters(new SSLParameters());
        } else if (instance.ca() != null) {
            builder.sslContext(Trust.in(instance.ca()));
        }
        this.client = builder.build();
    }

    public Instance instance() {
        return instance;
    }

    public JsonNode get(Route route) {
        return call("GET", route, Body.NONE);
    }

    public JsonNode post(Route route, JsonNode value) {
        return call("POST", route, Body.of(value));
    }

    public void delete(Route route) {
        bytes("DELETE", route, Body.NONE);
    }

    public JsonNode call(String method, Route route, Body body) {
        try {
            return Json.read(bytes(method, route, body));
        } catch (IOException e) {
            throw new Failure(Exit.UNAVAILABLE, instance.url() + " did not answer in JSON. Is that Muster's address?");
        }
    }

    /** Hands over a list page by page, up to a number of items. */
    public void pages(String method, Route route, Body body, long limit, Consumer<JsonNode> reader) {
        String cursor = null;
        for (long left = limit; left > 0; ) {
            JsonNode page = call(
                    method, route.with("limit", Math.min(left, LARGEST_PAGE)).with("cursor", cursor), body);
            reader.accept(page);
            left -= page.path("items").size();
            cursor = Json.text(page, "next");
            if (cursor.isEmpty()) {
                return;
            }
        }
    }

    public byte[] bytes(String method, Route route, Body body) {
        try (InputStream answer = open(method, route, body)) {
            return answer.readAllBytes();
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    /** The body of a successful answer, as it arrives. Redirects are not followed: they would carry the token away. */
    public InputStream open(String method, Route route, Body body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(instance.url() + route))
                .method(method, body.content())
                .timeout(body.content().contentLength() < 0 ? UPLOAD_TIMEOUT : ANSWER_TIMEOUT)
                .header("Authorization", "Bearer " + instance.token());
        body.headers().forEach(request::header);
        try {
            HttpResponse<InputStream> response = client.send(request.build(), BodyHandlers.ofInputStream());
            if (response.statusCode() / 100 == 2) {
                return response.body();
            }
            try (InputStream problem = response.body()) {
                throw refusal(response.statusCode(), problem.readAllBytes());
            }
        } catch (IOException e) {
            throw unreachable(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure(Exit.UNAVAILABLE, "Interrupted while waiting for " + instance.url() + ".");
        }
    }

    private Failure refusal(int status, byte[] body) {
        if (status == 401) {
            return new Failure(Exit.DENIED, instance.url() + " does not accept the token.");
        }
        JsonNode problem;
        try {
            problem = Json.read(body);
        } catch (IOException e) {
            problem = Json.object();
        }
        String detail = Json.text(problem, problem.hasNonNull("detail") ? "detail" : "title");
        if (status == 409 && !detail.isEmpty()) {
            return new Conflict(detail);
        }
        Exit exit = status / 100 == 4 ? Exit.REFUSED : Exit.UNAVAILABLE;
        if (status == 403 || status == 404) {
            exit = status == 403 ? Exit.DENIED : Exit.NOT_FOUND;
        }
        List<String> mistakes =
                Json.list(problem, "errors").stream().map(Api::mistake).toList();
        return new Failure(
                exit, detail.isEmpty() ? instance.url() + " answered HTTP " + status + "." : detail, mistakes);
    }

    private static String mistake(JsonNode error) {
        String line = Json.text(error, "line");
        String key = Json.text(error, "key");
        return (line.isEmpty() ? "" : "line " + line + ": ")
                + (key.isEmpty() ? "" : key + ": ")
                + Json.text(error, "message");
    }

    private Failure unreachable(IOException e) {
        for (Throwable thrown = e; thrown != null; thrown = thrown.getCause()) {
            // The client wraps what a streamed body throws.
            if (thrown instanceof Failure failure) {
                return failure;
            }
        }
        String cause = e instanceof ConnectException ? "nothing answers at that address" : Failure.causeOf(e);
        String remedy = e instanceof SSLHandshakeException ? " For a private CA, set MUSTER_CA to its PEM file." : "";
        return new Failure(Exit.UNAVAILABLE, "Cannot reach " + instance.url() + ": " + cause + "." + remedy);
    }
}

package io.muster.local;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** The instance's own REST API, as its administrator. Every call blocks. */
final class LocalApi {
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final String url;
    private final String token;

    LocalApi(String url, String token) {
        this.url = url;
        this.token = token;
    }

    boolean isReady() throws InterruptedException {
        try {
            return send(request("/q/health/ready")).statusCode() == 200;
        } catch (IOException notListeningYet) {
            return false;
        }
    }

    /** What the route created. Any other answer is an exception with the problem's detail. */
    JsonObject create(String route, JsonObject body) throws IOException, InterruptedException {
        HttpResponse<String> response = send(request("/api/v1" + route)
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.encode())));
        boolean json = response.body().startsWith("{");
        JsonObject answer = json ? new JsonObject(response.body()) : new JsonObject();
        if (response.statusCode() != 201) {
            throw new IOException(answer.getString("detail", route + " answered " + response.statusCode()));
        }
        return answer;
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url + path)).timeout(Duration.ofSeconds(30));
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}

package io.muster.validator.swima;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.muster.schemas.Codec;
import io.muster.schemas.internal.InventoryCopy;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/** Reads the store's copies. Once a read fails, none is tried until a probe in the background has succeeded. */
final class StoreClient implements InventorySource {
    private static final Logger LOG = Logger.getLogger(StoreClient.class);
    private static final Codec<InventoryCopy> CODEC = Codec.of(InventoryCopy.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final long PROBE_EVERY_MILLIS = 500;

    /** No endpoint has this name, so the answer is cheap, and still needs the database. */
    private static final String NOBODY = "soh:";

    private final HttpClient http;
    private final String inventories;
    private final String token;
    private final Duration timeout;
    private final AtomicBoolean down = new AtomicBoolean();
    private volatile boolean closed;

    StoreClient(URI store, String token, Duration timeout) {
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(timeout)
                .build();
        inventories = store.toString().replaceFirst("/$", "") + "/internal/v1/inventories";
        this.token = token;
        this.timeout = timeout;
    }

    @Override
    public CompletableFuture<Optional<InventoryCopy>> fetch(String endpoint) {
        if (down.get()) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        return get(endpoint).exceptionally(failure -> {
            giveUp(failure);
            return Optional.empty();
        });
    }

    @Override
    public Set<String> worthFetching(Set<String> endpoints) {
        if (endpoints.size() < 2 || down.get()) {
            return endpoints;
        }
        try {
            HttpResponse<byte[]> response = send(HttpRequest.newBuilder(URI.create(inventories))
                            .header("Content-Type", "application/json")
                            .POST(HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(endpoints))))
                    .join();
            // After any other answer, the fetches find out what is wrong.
            return response.statusCode() == 200 ? Set.of(JSON.readValue(response.body(), String[].class)) : endpoints;
        } catch (IOException | CompletionException failure) {
            giveUp(failure);
            return Set.of();
        }
    }

    @Override
    public void close() {
        closed = true;
    }

    private void giveUp(Throwable failure) {
        if (!down.getAndSet(true)) {
            LOG.warnf("Judging without the store until it answers: cause=%s", failure);
            probeLater();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback handles both outcomes.
    private void probeLater() {
        if (closed) {
            return;
        }
        CompletableFuture.supplyAsync(
                        () -> NOBODY, CompletableFuture.delayedExecutor(PROBE_EVERY_MILLIS, TimeUnit.MILLISECONDS))
                .thenCompose(this::get)
                .whenComplete((copy, failure) -> {
                    if (failure == null) {
                        LOG.info("The store answers again");
                        down.set(false);
                    } else {
                        probeLater();
                    }
                });
    }

    private CompletableFuture<Optional<InventoryCopy>> get(String endpoint) {
        String segment = URLEncoder.encode(endpoint, StandardCharsets.UTF_8).replace("+", "%20");
        return send(HttpRequest.newBuilder(URI.create(inventories + "/" + segment)))
                .thenApply(response -> switch (response.statusCode()) {
                    case 200 -> Optional.of(CODEC.decode(response.body()));
                    case 404 -> Optional.empty();
                    default -> throw new IllegalStateException("The store answered " + response.statusCode());
                });
    }

    private CompletableFuture<HttpResponse<byte[]>> send(HttpRequest.Builder request) {
        request.header("Authorization", "Bearer " + token).timeout(timeout);
        // The request's own timeout ends with the headers.
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
    }
}

package io.muster.validator.swima;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.failsafe.CircuitBreaker;
import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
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
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Reads the store's copies behind a circuit breaker, which one failed read opens. The breaker's trial call is a probe in
 * the background, so that no assessment waits for a store that is down.
 */
final class StoreClient implements InventorySource {
    private static final Logger LOG = Logger.getLogger(StoreClient.class);
    private static final Codec<InventoryCopy> CODEC = Codec.of(InventoryCopy.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration PROBE_INTERVAL = Duration.ofMillis(500);

    /** No endpoint has this name, so the answer is cheap, and still needs the database. */
    private static final String NOBODY = "soh:";

    private final HttpClient http;
    private final String inventories;
    private final String token;
    private final Duration timeout;
    private final CircuitBreaker<Object> breaker = CircuitBreaker.builder()
            .withFailureThreshold(1)
            .withDelay(PROBE_INTERVAL)
            .onOpen(event -> opened(event.getPreviousState()))
            .onClose(event -> LOG.info("The store answers again"))
            .build();
    private volatile @Nullable Throwable lastFailure;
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
        if (!breaker.isClosed()) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        return get(endpoint).exceptionally(failure -> {
            recordFailure(failure);
            return Optional.empty();
        });
    }

    @Override
    public Set<String> worthFetching(Set<String> endpoints) {
        if (endpoints.size() < 2 || !breaker.isClosed()) {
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
            recordFailure(failure);
            return Set.of();
        }
    }

    @Override
    public void close() {
        closed = true;
    }

    private void recordFailure(Throwable failure) {
        lastFailure = failure;
        breaker.recordFailure();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The breaker records how each probe ends.
    private void opened(CircuitBreaker.State previous) {
        if (previous != CircuitBreaker.State.CLOSED) {
            return;
        }
        LOG.warnf("Judging without the store until it answers: cause=%s", lastFailure);
        // The breaker's state decides, not the probe's result: an earlier read may fail late and open it again.
        RetryPolicy<Object> untilBreakerCloses = RetryPolicy.builder()
                .handleIf((copy, failure) -> !breaker.isClosed())
                .abortIf((copy, failure) -> closed)
                .withDelay(PROBE_INTERVAL)
                .withMaxRetries(-1)
                .build();
        Failsafe.with(untilBreakerCloses, breaker).getStageAsync(() -> get(NOBODY));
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

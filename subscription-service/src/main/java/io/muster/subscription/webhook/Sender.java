package io.muster.subscription.webhook;

import io.muster.core.internal.subscription.CloudEvents;
import io.muster.core.internal.subscription.WebhookSecret;
import io.muster.core.internal.subscription.WebhookTargets;
import io.muster.schemas.internal.Subscription;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Makes one signed attempt at a webhook, without blocking. */
final class Sender {
    private final WebhookTargets targets;
    private final Optional<String> key;
    private final Duration timeout;
    private final HttpClient http;

    Sender(WebhookTargets targets, Optional<String> key, Duration timeout) {
        this.targets = targets;
        this.key = key;
        this.timeout = timeout;
        this.http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .connectTimeout(timeout)
                .build();
    }

    /** The result never completes exceptionally. */
    CompletableFuture<DeliveryResult> send(Subscription subscription, Message message) {
        CompletableFuture<HttpResponse<Void>> exchange;
        try {
            exchange = http.sendAsync(request(subscription, message), HttpResponse.BodyHandlers.discarding());
        } catch (IllegalArgumentException e) {
            return CompletableFuture.completedFuture(
                    new DeliveryResult.Failed(String.valueOf(e.getMessage()), Duration.ZERO));
        }
        // A request's own timeout ends with the headers, and a body can go on for ever.
        return exchange.thenApply(Sender::result)
                .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .exceptionally(failure -> {
                    exchange.cancel(true);
                    return new DeliveryResult.Failed(cause(failure), Duration.ZERO);
                });
    }

    private HttpRequest request(Subscription subscription, Message message) {
        WebhookSecret secret = WebhookSecret.derive(
                key.orElseThrow(() -> new IllegalArgumentException("muster.webhooks.key is not set")),
                subscription.getId());
        Instant now = Instant.now();
        byte[] body = message.body().toArray();
        // The allow-list may have shrunk since the subscription was made.
        return HttpRequest.newBuilder(targets.check(subscription.getWebhookUrl().orElseThrow()))
                .header("content-type", CloudEvents.CONTENT_TYPE)
                .header("user-agent", "Muster")
                .header("webhook-id", message.id())
                .header("webhook-timestamp", Long.toString(now.getEpochSecond()))
                .header("webhook-signature", secret.sign(message.id(), now, body))
                .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
    }

    private static DeliveryResult result(HttpResponse<Void> response) {
        int status = response.statusCode();
        if (status / 100 == 2) {
            return new DeliveryResult.Delivered();
        }
        if (status == 410) {
            return new DeliveryResult.Gone();
        }
        return new DeliveryResult.Failed(
                "HTTP " + status + (status / 100 == 3 ? "; redirects are not followed" : ""),
                response.headers()
                        .firstValue("retry-after")
                        .map(value -> retryAfter(value, Instant.now()))
                        .orElse(Duration.ZERO));
    }

    /** Seconds or a date (RFC 9110 section 10.2.3). */
    static Duration retryAfter(String value, Instant now) {
        if (value.matches("\\d{1,18}")) {
            return Duration.ofSeconds(Long.parseLong(value));
        }
        try {
            return Duration.between(now, ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME));
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }

    private String cause(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        if (cause instanceof TimeoutException || cause instanceof HttpTimeoutException) {
            return "No answer within " + timeout.toMillis() + " ms";
        }
        if (cause instanceof ConnectException) {
            return "Could not connect";
        }
        return cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
    }
}

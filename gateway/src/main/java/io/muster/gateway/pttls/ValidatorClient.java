package io.muster.gateway.pttls;

import io.muster.gateway.broker.Action;
import io.muster.gateway.broker.HealthQuestion;
import io.muster.gateway.broker.SoftwareQuestion;
import io.muster.gateway.relay.RelayResult;
import io.muster.gateway.relay.Validators;
import io.muster.schemas.internal.ServiceTopics;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Puts a connection's questions to the validators, no faster than its endpoint may and the relay can take. */
final class ValidatorClient {
    /** The outcome of each question that was asked. */
    record Outcomes(Optional<RelayResult> software, Optional<RelayResult> health) {}

    /** Who asks. By the connection's name, a validator tells apart two machines that share a credential. */
    record Caller(String endpoint, String connection) {}

    /** After this long, a question is put to a saturated relay anyway, so that the endpoint hears something. */
    private static final long OVERLOAD_WAIT_MILLIS = 5_000;

    private final Vertx vertx;
    private final Validators validators;
    private final RateLimiter<String> rounds;
    private final PtTlsMetrics metrics;

    ValidatorClient(
            Vertx vertx, Validators validators, PtTlsSettings settings, PtTlsMetrics metrics, LongSupplier nanoTime) {
        this.vertx = vertx;
        this.validators = validators;
        this.metrics = metrics;
        rounds = new RateLimiter<>(
                settings.roundsBurst(), Duration.ofSeconds(1).dividedBy(settings.roundsPerSecond()), nanoTime);
    }

    /** Call on an event loop, where the future completes too. It fails when the wait outlasts {@code wanted}. */
    Future<Outcomes> consult(Caller caller, Action.Ask ask, BooleanSupplier wanted) {
        Future<Void> turn = Future.succeededFuture();
        long delay = rounds.take(caller.endpoint()).toMillis();
        if (delay > 0) {
            metrics.delayed("rate");
            turn = vertx.timer(delay);
        }
        return turn.compose(now -> whenNotSaturated(OVERLOAD_WAIT_MILLIS))
                .compose(now -> wanted.getAsBoolean()
                        ? Future.fromCompletionStage(askBoth(caller, ask), vertx.getOrCreateContext())
                        : Future.failedFuture("The connection has ended"));
    }

    /** Passes on a question whose answer nobody will hear. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void tell(Caller caller, SoftwareQuestion question) {
        askSoftware(caller, question);
    }

    void sweep() {
        rounds.sweep();
    }

    private Future<Void> whenNotSaturated(long millisLeft) {
        if (millisLeft <= 0 || !validators.saturated()) {
            return Future.succeededFuture();
        }
        if (millisLeft == OVERLOAD_WAIT_MILLIS) {
            metrics.delayed("overload");
        }
        long pause = ThreadLocalRandom.current().nextLong(50, 250);
        return vertx.timer(pause).compose(now -> whenNotSaturated(millisLeft - pause));
    }

    private CompletableFuture<Outcomes> askBoth(Caller caller, Action.Ask ask) {
        return ifAsked(ask.software().map(question -> askSoftware(caller, question)))
                .thenCombine(ifAsked(ask.health().map(question -> askHealth(caller, question))), Outcomes::new);
    }

    private CompletableFuture<RelayResult> askSoftware(Caller caller, SoftwareQuestion question) {
        return validators.ask(
                ServiceTopics.SWIMA_REQUESTS,
                caller.endpoint(),
                question.size(),
                header -> question.toRequest(caller.endpoint(), header.over(caller.connection())));
    }

    private CompletableFuture<RelayResult> askHealth(Caller caller, HealthQuestion question) {
        return validators.ask(
                ServiceTopics.WSH_REQUESTS,
                caller.endpoint(),
                question.size(),
                header -> question.toRequest(caller.endpoint(), header.over(caller.connection())));
    }

    private static CompletableFuture<Optional<RelayResult>> ifAsked(Optional<CompletableFuture<RelayResult>> asked) {
        return asked.map(outcome -> outcome.thenApply(Optional::of))
                .orElseGet(() -> CompletableFuture.completedFuture(Optional.empty()));
    }
}

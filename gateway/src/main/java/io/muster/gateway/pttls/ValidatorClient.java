package io.muster.gateway.pttls;

import io.muster.gateway.broker.Action;
import io.muster.gateway.broker.Question;
import io.muster.gateway.relay.RelayResult;
import io.muster.gateway.relay.Validators;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.avro.specific.SpecificRecord;

/** Puts a connection's questions to the validators, no faster than its endpoint may and the relay can take. */
final class ValidatorClient {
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

    /**
     * Gives a result for each question, in their order. Call on an event loop, where the future completes too. It fails
     * when the wait outlasts {@code wanted}.
     */
    Future<List<RelayResult>> ask(Caller caller, Action.Ask ask, BooleanSupplier wanted) {
        Future<Void> turn = Future.succeededFuture();
        long delay = rounds.take(caller.endpoint()).toMillis();
        if (delay > 0) {
            metrics.delayed("rate");
            turn = vertx.timer(delay);
        }
        return turn.compose(now -> whenNotSaturated(OVERLOAD_WAIT_MILLIS))
                .compose(now -> wanted.getAsBoolean()
                        ? Future.fromCompletionStage(sendAll(caller, ask.questions()), vertx.getOrCreateContext())
                        : Future.failedFuture("The connection has ended"));
    }

    /** Passes on a question whose answer nobody will hear. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void tell(Caller caller, Question<?> question) {
        send(caller, question);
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

    private CompletableFuture<List<RelayResult>> sendAll(Caller caller, List<Question<?>> questions) {
        List<CompletableFuture<RelayResult>> results =
                questions.stream().map(question -> send(caller, question)).toList();
        return CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> results.stream().map(CompletableFuture::join).toList());
    }

    private <T extends SpecificRecord> CompletableFuture<RelayResult> send(Caller caller, Question<T> question) {
        return validators.ask(
                question.topic(),
                caller.endpoint(),
                question.size(),
                header -> question.toRequest(caller.endpoint(), header.over(caller.connection())));
    }
}

package io.muster.gateway.pttls;

import io.muster.gateway.relay.RelayResult;
import io.muster.gateway.relay.RequestHeader;
import io.muster.gateway.relay.Validators;
import io.muster.schemas.Result;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.Route;
import io.muster.schemas.internal.SwimaRequest;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;

/** Holds each question about software until the test answers it. Health is never required. */
final class HeldValidators implements Validators {
    private static final Route ROUTE = new Route(0, "gateway", "");

    record Question(SwimaRequest request, CompletableFuture<RelayResult> outcome) {
        void allow() {
            Decision decision = new Decision("verdict", Result.COMPLIANT, Access.ALLOWED, "", List.of());
            outcome.complete(
                    new RelayResult.Answered(reply().setDecision(decision).build()));
        }
    }

    final BlockingQueue<Question> questions = new LinkedBlockingQueue<>();
    volatile boolean saturated;

    @Override
    public <T extends SpecificRecord> CompletableFuture<RelayResult> ask(
            Topic<T> topic, String endpoint, long size, Function<RequestHeader, T> request) {
        CompletableFuture<RelayResult> outcome = new CompletableFuture<>();
        if (request.apply(new RequestHeader("request", ROUTE, Instant.now())) instanceof SwimaRequest software) {
            questions.add(new Question(software, outcome));
        } else {
            outcome.complete(new RelayResult.Answered(reply().build()));
        }
        return outcome;
    }

    @Override
    public boolean saturated() {
        return saturated;
    }

    Question next() {
        try {
            return Objects.requireNonNull(questions.poll(60, TimeUnit.SECONDS), "No question came");
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Reply.Builder reply() {
        return Reply.newBuilder().setRequestId("request").setEndpoint("").setRoute(ROUTE);
    }
}

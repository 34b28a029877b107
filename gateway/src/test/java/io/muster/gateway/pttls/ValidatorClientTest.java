package io.muster.gateway.pttls;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.muster.gateway.broker.Action;
import io.muster.gateway.broker.Question;
import io.muster.gateway.relay.RelayResult;
import io.muster.gateway.relay.RelayResult.Unanswered;
import io.muster.gateway.relay.RequestHeader;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ValidatorClientTest {
    private final Vertx vertx = Vertx.vertx();
    private final HeldValidators validators = new HeldValidators();
    private final ValidatorClient client = new ValidatorClient(
            vertx, validators, Settings.of(List.of()), new PtTlsMetrics(new SimpleMeterRegistry()), System::nanoTime);

    @AfterEach
    void stop() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    @Test
    void threeQuestionsGoOutAtOnceAndTheirResultsKeepTheirOrder() {
        Action.Ask ask = new Action.Ask(List.of(new EmptyQuestion(), new EmptyQuestion(), new EmptyQuestion()));

        CompletableFuture<List<RelayResult>> results = client.ask(
                        new ValidatorClient.Caller("web-1", "connection"), ask, () -> true)
                .toCompletionStage()
                .toCompletableFuture();
        List<HeldValidators.Question> sent = List.of(validators.next(), validators.next(), validators.next());
        sent.get(2).outcome().complete(Unanswered.BROKER);
        sent.get(0).outcome().complete(Unanswered.DEADLINE);
        assertThat(results).isNotDone();
        sent.get(1).outcome().complete(Unanswered.OVERLOADED);

        assertThat(results)
                .succeedsWithin(Duration.ofSeconds(60))
                .isEqualTo(List.of(Unanswered.DEADLINE, Unanswered.OVERLOADED, Unanswered.BROKER));
    }

    private record EmptyQuestion() implements Question<SwimaRequest> {
        @Override
        public Topic<SwimaRequest> topic() {
            return ServiceTopics.SWIMA_REQUESTS;
        }

        @Override
        public long size() {
            return 0;
        }

        @Override
        public SwimaRequest toRequest(String endpoint, RequestHeader header) {
            return SwimaRequest.newBuilder()
                    .setId(header.id())
                    .setEndpoint(endpoint)
                    .setReceivedAt(header.receivedAt())
                    .setRoute(header.route())
                    .setTrigger(SwimaTrigger.OPENED)
                    .setMessages(List.of())
                    .build();
        }
    }
}
